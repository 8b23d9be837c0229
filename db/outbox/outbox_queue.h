/* The outbox as the code that fills and empties it sees it. */
#pragma once

#include "db/core/db.h"
#include "db/outbox/outbox.h"
#include "tests_seq/record/record.h"

typedef enum { QC_EVENT_RESULT, QC_EVENT_VOID, QC_EVENT_LOT } QcEventTable;

/* A stored result, void, closing or decision that has no message yet. */
typedef struct {
    QcEventTable table;
    gint64 entry;
    char *id;
    char *subject_id; /* of the result, or of the lot */
} QcOutboxEvent;

/* QcOutboxEvent: the one with this id, or the closing of the lot with this id. It is empty if that
 * has its message already. */
GPtrArray *qc_db_outbox_unqueued_by_id(QcDb *db, QcEventTable table, const char *id,
                                       GError **error);
/* QcOutboxEvent, oldest first, of the entries above @after and up to @through. */
GPtrArray *qc_db_outbox_unqueued_between(QcDb *db, gint64 after, gint64 through, GError **error);
/* In a plant, only this station's: the others send their own. */
GPtrArray *qc_db_outbox_unqueued_results(QcDb *db, const char *lot_id, GError **error);
/* QcOutboxEvent: the one that message @number reports, unless that is gone. @has_results: the
 * message is a lot's, and holds its results. */
GPtrArray *qc_db_outbox_event_of(QcDb *db, gint64 number, gboolean *has_results, GError **error);
/* The test that the same station stored before the one at @entry, with only its verdict, cause and
 * times; or NULL. @same_recipe: the two have one lot, profile and sequence. */
gboolean qc_db_outbox_test_before(QcDb *db, gint64 entry, QcRecord **test, gboolean *same_recipe,
                                  GError **error) QC_MUST_CHECK;
/* If the lot is rejected and its last message here says accepted, the id of that closing; else "".
 */
char *qc_db_outbox_last_acceptance(QcDb *db, const char *lot_id, GError **error);
gboolean qc_db_outbox_last_entry(QcDb *db, gint64 *entry, GError **error) QC_MUST_CHECK;
/* -1 if the lot has no message yet; otherwise the last entry whose result that message holds. */
gboolean qc_db_outbox_lot_carries(QcDb *db, const char *lot_id, gint64 *through, GError **error)
    QC_MUST_CHECK;

typedef struct {
    const char *key, *kind, *format, *lot_id, *lot, *serial;
    gint64 entry, event_us, carries_through;
    gboolean simulated;
    GBytes *body;
} QcNewMessage;

gboolean qc_db_outbox_insert(QcDb *db, const QcNewMessage *message, GError **error) QC_MUST_CHECK;

/* A time further ahead than this was set by a clock that has since gone back, and counts as due. */
#define QC_LONGEST_WAIT_US G_TIME_SPAN_HOUR

/* QcMessage: the next to send, untried ones first. Left out are those tried in @round, those not
 * due at @now_us (0: all are due), and a lot's verdicts and voids while earlier messages of that
 * lot back off. */
GPtrArray *qc_db_outbox_next(QcDb *db, gint64 round, gint64 now_us, gboolean simulated_too,
                             GError **error);
/* Stores the state, attempts, time, status, answer and destination of @message, if it still waits.
 */
gboolean qc_db_outbox_mark(QcDb *db, const QcMessage *message, gint64 round, gint64 due_us,
                           GError **error) QC_MUST_CHECK;
/* Names the MES that new messages are meant for; unless @replace, only if none is known. */
gboolean qc_db_outbox_address(QcDb *db, const char *address, gboolean replace, GError **error)
    QC_MUST_CHECK;
/* Makes the messages that were meant for @address, and went elsewhere, wait again. If it @is_own,
 * the station file's, so do those that were meant for no MES in particular. */
gboolean qc_db_outbox_reclaim(QcDb *db, const char *address, gboolean is_own, GError **error)
    QC_MUST_CHECK;
/* The earliest back-off that ends after @now_us, or 0. */
gboolean qc_db_outbox_next_due(QcDb *db, gint64 now_us, gint64 *due_us, GError **error)
    QC_MUST_CHECK;

typedef struct {
    gboolean paused;
    guint failures; /* rounds in a row that were broken off */
    gint64 due_us;
    char *problem, *remedy;
} QcRoute;

void qc_route_clear(QcRoute *route);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcRoute, qc_route_clear)
gboolean qc_db_outbox_load_route(QcDb *db, QcRoute *route, GError **error) QC_MUST_CHECK;
gboolean qc_db_outbox_save_route(QcDb *db, const QcRoute *route, GError **error) QC_MUST_CHECK;

/* How far backfilling has looked. */
gboolean qc_db_outbox_load_cursor(QcDb *db, gint64 *entry, GError **error) QC_MUST_CHECK;
gboolean qc_db_outbox_save_cursor(QcDb *db, gint64 entry, GError **error) QC_MUST_CHECK;
