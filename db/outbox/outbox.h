/* The stored queue of messages for the MES. reports/mes/enqueue.h fills it and
 * reports/mes/dispatch.h empties it. */
#pragma once

#include "common/error.h"

typedef struct QcDb QcDb;

typedef enum {
    QC_MESSAGE_WAITING,
    QC_MESSAGE_PARKED, /* refused by the server; waits for a person */
    QC_MESSAGE_DELIVERED,
    QC_MESSAGE_DISMISSED, /* given up by a person */
} QcMessageState;

#define QC_MESSAGES_UNDELIVERED (1U << QC_MESSAGE_WAITING | 1U << QC_MESSAGE_PARKED)
#define QC_MESSAGES_ALL 0xfU

typedef struct {
    gint64 number; /* counts up in this database */
    char *key;     /* the idempotency key, a UUID */
    char *kind;    /* "unit", "cosmetic", "lot", "disposition", "void" or "decision" */
    char *format;  /* "json", "b2mml" or "cfx" */
    char *lot;     /* its name, or "" */
    char *serial;  /* or "" */
    gboolean simulated;
    QcMessageState state;
    guint attempts;
    gint64 event_us, tried_us; /* since 1970; tried_us is 0 before the first attempt */
    int status;                /* of HTTP at the last attempt, or 0 */
    char *answer;              /* the server's words or the fault at the last attempt, or NULL */
    char *destination;         /* the address of the last attempt, or NULL */
} QcMessage;

void qc_message_free(QcMessage *message);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcMessage, qc_message_free)
const char *qc_message_state_name(QcMessageState state);

typedef struct {
    guint waiting;
    guint simulated; /* those of the waiting that hold simulated results */
    guint parked;
    gint64 oldest_us; /* the event of the first waiting message, or 0 */
} QcOutboxCounts;

/* Its cost does not grow with the number of messages delivered. */
gboolean qc_db_outbox_count(QcDb *db, QcOutboxCounts *counts, GError **error) QC_MUST_CHECK;
/* QcMessage, newest first. @states has a bit for each state wanted; @lot (a name) may be NULL;
 * @before is a message number for paging, or 0. */
GPtrArray *qc_db_outbox_list(QcDb *db, guint states, const char *lot, gint64 before, guint limit,
                             GError **error);
/* By number or key. */
QcMessage *qc_db_outbox_find(QcDb *db, const char *number_or_key, GError **error);
GBytes *qc_db_outbox_body(QcDb *db, gint64 number, GError **error);

/* These make messages wait again, with the same key and bytes. */
gboolean qc_db_outbox_resend(QcDb *db, gint64 number, GError **error) QC_MUST_CHECK;
gboolean qc_db_outbox_resend_all(QcDb *db, guint states, const char *lot, guint *count,
                                 GError **error) QC_MUST_CHECK;
/* Gives up an undelivered message. It stays stored, and can still be sent again. */
gboolean qc_db_outbox_dismiss(QcDb *db, gint64 number, const char *who, const char *reason,
                              GError **error) QC_MUST_CHECK;
