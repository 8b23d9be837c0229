/* What the whole window shares: the settings, the user, the workers and the MES sender. There is
 * one, on the main thread.
 *
 * Signals: "changed" (the user, the settings or the state of delivery); "records-changed" (what is
 * on disk has changed, so lists are stale); "notice" (a sentence for the operator);
 * "plant-changed" (see plant_link.h). */
#pragma once

#include "reports/mes/sender.h"
#include "station/worker.h"

typedef struct {
    gboolean has_accounts, signed_in;
    char *name; /* NULL until the database is open */
    QcRole role;
    guint permissions; /* bit per QcPermission */
} QcUser;

#define QC_TYPE_SESSION (qc_session_get_type())
G_DECLARE_FINAL_TYPE(QcSession, qc_session, QC, SESSION, GObject)

/* Returns at once; "changed" follows. Either path may be NULL. */
void qc_session_start(const char *station_path, const char *db_path);
/* Waits for the jobs in hand. Their done() is not called. */
void qc_session_end(void);
QcSession *qc_session_get(void);

/* TRUE once the station file is read and the database open. */
gboolean qc_session_is_open(void);
/* Why that failed, or NULL. */
const char *qc_session_failure(void);
/* How far the database has been brought up to this version while opening; -1 if it needed none. */
int qc_session_migration_percent(void);

/* The rest needs an open session. */

QcSettings *qc_session_settings(void);
/* Takes up a station file that has been saved. The sockets keep the hardware's settings that they
 * began with, and test nothing while the file has others. */
void qc_session_apply_settings(QcSettings *settings);
const char *qc_session_db_path(void);
const QcUser *qc_session_user(void);
/* For greying out only: the station checks again. */
gboolean qc_session_allows(QcPermission permission);

/* Offers the profiles' ids twice: at once as last listed, since a key may come before the disk
 * answers, and then afresh. */
typedef void (*QcOfferModules)(gpointer owner, const char *const *ids);
void qc_session_offer_modules(QcOfferModules offer, gpointer owner);

QcWorkerPool *qc_session_pool(void);
/* For signing in, changes and short reads. */
QcWorker *qc_session_db_worker(void);
/* For statistics, exports and checks, which must not hold up the database worker. */
QcWorker *qc_session_slow_worker(void);
/* Fills lists, which must not wait behind an export or a silent MES. */
QcWorker *qc_session_lister(void);

const QcDispatchStatus *qc_session_dispatch(void);
void qc_session_send_now(void);

/* Call after a job that stored something or changed the user. */
void qc_session_records_changed(void);
void qc_session_sign_out(void);
void qc_session_notice(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* A QcDone for such a job that has nothing else to show than its error. */
void qc_session_report(gpointer owner, gpointer data, const GError *error);
