/* A station at work: its settings, its database and who is signed in. One thread at a time. */
#pragma once

#include <gio/gio.h>

#include "db/chain/stamp.h"
#include "db/core/db.h"
#include "station/settings.h"

typedef enum { QC_ROLE_OPERATOR, QC_ROLE_SUPERVISOR, QC_ROLE_ENGINEER } QcRole;
extern const char *const qc_role_names[];

typedef enum {
    QC_MAY_TEST,      /* all roles: test, inspect; open, pause and close lots */
    QC_MAY_SUPERVISE, /* supervisors: void, decide, switch severity, lift a production stop */
    QC_MAY_SET_UP,    /* engineers: calibration, profiles, station and MES settings */
    QC_MAY_MANAGE,    /* supervisors and engineers: accounts, merging, the MES queue */
} QcPermission;

typedef struct QcStation QcStation;

/* @db_path NULL: the station file's, else qc_station_default_db_path(). References @settings. */
QcStation *qc_station_open(QcSettings *settings, const char *db_path, GError **error);
/* The same station and user on a connection of its own, for another thread. */
QcStation *qc_station_reopen(const QcStation *station, GError **error);
void qc_station_free(QcStation *station);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcStation, qc_station_free)

/* $XDG_DATA_HOME/oledqc/results.db, or simulated.db beside it. */
char *qc_station_default_db_path(gboolean simulated);
/* The file that qc_station_open() would open. */
char *qc_station_db_path(const QcSettings *settings, const char *db_path);

/* Borrowed. */
QcSettings *qc_station_settings(const QcStation *station);
QcDb *qc_station_db(const QcStation *station);
/* The database's, absolute. */
const char *qc_station_path(const QcStation *station);

/* Without accounts nobody signs in: the login name stands in the records and may do everything. */
gboolean qc_station_has_accounts(QcStation *station, gboolean *has_accounts, GError **error)
    QC_MUST_CHECK;
/* Takes about 0.1 s. Five wrong PINs lock the account for five minutes. @pin may be NULL for an
 * operator's badge where the station file allows that. A failure signs the last user out. */
gboolean qc_station_sign_in(QcStation *station, const char *name_or_badge, const char *pin,
                            GError **error) QC_MUST_CHECK;
void qc_station_sign_out(QcStation *station);
/* Makes @station's user that of @other, as after a change of shift. Neither may be in use. */
void qc_station_copy_user(QcStation *station, const QcStation *other);
gboolean qc_station_is_signed_in(const QcStation *station);
/* The account's name, or the login name if nobody is signed in. */
const char *qc_station_user(const QcStation *station);
/* Only meaningful while signed in. */
QcRole qc_station_role(const QcStation *station);

/* QC_ERROR_REFUSED, naming the role that is needed. Reads the account afresh, so one that has been
 * disabled loses its rights at once. @error may be NULL, to grey out a button. */
gboolean qc_station_allows(QcStation *station, QcPermission permission, GError **error)
    QC_MUST_CHECK;
/* A bit for each QcPermission that the user has now: for greying out only. */
guint qc_station_permissions(QcStation *station);

/* This station, this user, now. Release with qc_stamp_clear(). */
QcStamp qc_station_stamp(const QcStation *station);
/* Stores a document (db/chain/documents.h) under that stamp. Checks no role. @attachment may be
 * NULL. */
gboolean qc_station_add_document(QcStation *station, const char *kind, const char *subject,
                                 const char *json_body, GBytes *attachment, GError **error)
    QC_MUST_CHECK;
