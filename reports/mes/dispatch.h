/* Empties the outbox. A message is marked only after the MES has it, so a crash can repeat a
 * message under its one key but never lose it. One sender at a time works on a database. */
#pragma once

#include <gio/gio.h>

#include "db/outbox/outbox.h"
#include "reports/mes/transport.h"

typedef enum {
    QC_DISPATCH_OFF,      /* no MES is configured */
    QC_DISPATCH_IDLE,     /* all that may be sent has been */
    QC_DISPATCH_SENDING,  /* by this sender or by another */
    QC_DISPATCH_RETRYING, /* needs no one: it backs off and tries again */
    QC_DISPATCH_PAUSED,   /* tell the operator: a login, certificate or address must be mended */
} QcDispatchState;

typedef struct {
    QcDispatchState state;
    guint delivered; /* since this sender started */
    guint waiting;
    guint held; /* simulated results that the settings keep back; not among the waiting */
    guint parked;
    char *problem, *remedy; /* of the last failure, for a person; NULL if none stands */
    gint64 next_try_us;     /* since 1970; 0 if nothing is due */
} QcDispatchStatus;

void qc_dispatch_status_clear(QcDispatchStatus *status);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcDispatchStatus, qc_dispatch_status_clear)
const char *qc_dispatch_state_name(QcDispatchState state);

typedef struct {
    gboolean now;       /* ignore back-off timers and a pause, and wait for another sender */
    GCancellable *stop; /* may be NULL */
    /* Called several times a second while messages go out; may be NULL. */
    void (*progress)(const QcDispatchStatus *status, gpointer data);
    gpointer data;
    QcTransport *standing; /* to use in place of a new one; may be NULL */
} QcDispatchOptions;

/* Backfills if the settings say so, then sends until nothing more can go. Fails only if the
 * database does: trouble with the MES is in @status, whose count of delivered messages grows. */
gboolean qc_dispatch(QcDb *db, const QcMesSettings *settings, const QcDispatchOptions *options,
                     QcDispatchStatus *status, GError **error) QC_MUST_CHECK;
/* Makes the messages that were meant for this MES, and went to another address, wait again. Sending
 * and reading the status both begin with it. */
gboolean qc_dispatch_reclaim(QcDb *db, const QcMesSettings *settings, GError **error) QC_MUST_CHECK;
/* What the last sender left, without sending. */
gboolean qc_dispatch_read_status(QcDb *db, const QcMesSettings *settings, QcDispatchStatus *status,
                                 GError **error) QC_MUST_CHECK;

/* The wait after @failures failures in a row: 1 s, doubling to 10 min, shortened by up to a quarter
 * as @jitter goes from 0 to 1, and never less than the server asked for. */
gint64 qc_backoff_us(guint failures, guint retry_after_s, double jitter);
