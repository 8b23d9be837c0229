#include "reports/mes/enqueue.h"

#include <glib/gi18n.h>

#include "common/language.h"
#include "db/outbox/outbox_queue.h"
#include "reports/formats/writer.h"
#include "reports/mes/transport.h"

/* A message is held in memory whole, so a larger lot goes unit by unit. */
#define MOST_UNITS_IN_A_MESSAGE 10000
/* Backfilling works in slices and rests in between, so that storing a unit never waits long. */
#define SLICE_ENTRIES 256
#define SLICE_US (40 * G_TIME_SPAN_MILLISECOND)
#define REST_US (15 * G_TIME_SPAN_MILLISECOND)

static const QcReportWriter writers[] = {
    [QC_MES_JSON] = qc_native_json_write,
    [QC_MES_B2MML] = qc_b2mml_write,
    [QC_MES_CFX] = qc_cfx_write,
};

typedef struct {
    QcDb *db;
    const QcMesSettings *settings;
    QcLot *lot; /* the last one loaded; it holds for one transaction */
    guint queued;
    GString *again; /* if set, takes the text of an event that has its message already */
    gboolean had_results;
    const char *overturned; /* what the key of a closing is derived from in place of its id */
} Queue;

static void queue_clear(Queue *queue)
{
    g_clear_pointer(&queue->lot, qc_lot_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Queue, queue_clear)

static gboolean load_lot(Queue *queue, const char *id, GError **error)
{
    if (queue->lot && g_strcmp0(queue->lot->id, id) == 0)
        return TRUE;
    queue_clear(queue);
    queue->lot = id ? qc_db_lot_load(queue->db, id, error) : NULL;
    return !id || queue->lot;
}

static gboolean goes_whole(const Queue *queue)
{
    const QcLot *lot = queue->lot;
    return lot && queue->settings->per == QC_MES_PER_LOT &&
           lot->classes[QC_DEFECT_MAJOR].plan.sample_size <= MOST_UNITS_IN_A_MESSAGE;
}

static gboolean add_message(Queue *queue, const QcOutboxEvent *event, QcDataReport report,
                            GError **error)
{
    const char *format = qc_mes_format_names[queue->settings->format];
    g_autofree char *purpose = g_strconcat(qc_topic_names[report.topic], "/", format, NULL);
    QcToken key = qc_derived_id(
        queue->overturned && event->table == QC_EVENT_LOT ? queue->overturned : event->id, purpose);
    report.db = queue->db;
    report.id = key.text;
    report.is_message = TRUE;
    /* What a diverted sender queues is still owed to the station's own MES. */
    report.for_broker = queue->again || (qc_mes_takes(queue->settings, QC_TAKES_AMQP) &&
                                         !queue->settings->diverted);

    g_autoptr(GString) text = g_string_new(NULL);
    g_auto(QcEnglish) english = qc_english_begin();
    if (!writers[queue->settings->format](&report, &(QcSink){ .text = text }, error))
        return FALSE;
    if (queue->again) {
        g_string_assign(queue->again, text->str);
        return TRUE;
    }
    g_autoptr(GBytes) body = g_string_free_to_bytes(g_steal_pointer(&text));
    QcNewMessage message = { .key = key.text,
                             .kind = qc_topic_names[report.topic],
                             .format = format,
                             .lot_id = report.lot ? report.lot->id : "",
                             .lot = report.lot ? report.lot->name : "",
                             .serial = report.result ? report.result->record->serial : "",
                             .entry = event->entry,
                             .event_us = report.stamp.time_us,
                             .simulated = qc_data_report_is_simulated(&report),
                             .body = body };
    if (report.with_results && !qc_db_outbox_last_entry(queue->db, &message.carries_through, error))
        return FALSE;
    queue->queued++;
    return qc_db_outbox_insert(queue->db, &message, error);
}

static QcStoredRecord *load_result(Queue *queue, const char *id, GError **error)
{
    g_autoptr(QcStoredRecord) result =
        qc_db_result_load(queue->db, id, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, error);
    return result && load_lot(queue, result->lot_id, error) ? g_steal_pointer(&result) : NULL;
}

static gboolean queue_result(Queue *queue, const QcOutboxEvent *event, GError **error)
{
    g_autoptr(QcStoredRecord) result = load_result(queue, event->subject_id, error);
    gint64 carried = 0;
    if (!result ||
        (queue->lot && !qc_db_outbox_lot_carries(queue->db, queue->lot->id, &carried, error)))
        return FALSE;
    gboolean will_be_carried = carried < 0 && goes_whole(queue) && !result->late;
    if (!queue->again && (will_be_carried || event->entry <= carried))
        return TRUE;

    /* A void follows as its own message, so this one shows the result as it was stored. */
    g_clear_pointer(&result->void_id, g_free);
    const QcRecord *record = result->record;
    QcDataReport report = {
        .topic = result->kind == QC_KIND_TEST ? QC_TOPIC_UNIT : QC_TOPIC_COSMETIC,
        .stamp = { record->station, record->operator_name, record->time_us, record->utc_offset_s },
        .lot = queue->lot,
        .result = result,
    };
    return add_message(queue, event, report, error);
}

static gboolean queue_void(Queue *queue, const QcOutboxEvent *event, GError **error)
{
    g_autoptr(QcStoredRecord) result = load_result(queue, event->subject_id, error);
    if (!result)
        return FALSE;
    /* Merged stations may each have voided one result. The void that holds speaks for both. */
    if (g_strcmp0(result->void_id, event->id) != 0)
        return TRUE;
    QcDataReport report = {
        .topic = QC_TOPIC_VOID, .stamp = result->voided, .lot = queue->lot, .result = result
    };
    return add_message(queue, event, report, error);
}

/* Results are missing here if the MES was configured, or `per` changed, while the lot was open. */
static gboolean queue_missing_results(Queue *queue, GError **error)
{
    g_autoptr(GPtrArray) events = qc_db_outbox_unqueued_results(queue->db, queue->lot->id, error);
    for (guint i = 0; events && i < events->len; i++)
        if (!queue_result(queue, events->pdata[i], error))
            return FALSE;
    return events != NULL;
}

static gboolean queue_closing(Queue *queue, const QcOutboxEvent *event, QcDataReport report,
                              GError **error)
{
    report.topic = QC_TOPIC_LOT;
    report.with_results = queue->again ? queue->had_results : goes_whole(queue);
    if (queue->again)
        return add_message(queue, event, report, error);
    if ((!report.with_results && !queue_missing_results(queue, error)) ||
        !add_message(queue, event, report, error))
        return FALSE;
    report.topic = QC_TOPIC_DISPOSITION;
    report.with_results = FALSE;
    return queue->settings->format != QC_MES_B2MML || add_message(queue, event, report, error);
}

static gboolean queue_lot_event(Queue *queue, const QcOutboxEvent *event, GError **error)
{
    if (!load_lot(queue, event->subject_id, error))
        return FALSE;
    /* A shallow copy of the lot as it stood then, without the decisions that came later. */
    g_autoptr(GPtrArray) so_far = g_ptr_array_new();
    QcLot then = *queue->lot;
    const QcLotEvent *last = NULL;
    for (guint i = 0; i < then.events->len && !(last && g_str_equal(last->id, event->id)); i++) {
        last = then.events->pdata[i];
        g_ptr_array_add(so_far, then.events->pdata[i]);
    }
    if (!last)
        return qc_fail(error, QC_ERROR_STORAGE, "lot %s has lost its events", then.name);
    gboolean decided = last->kind == QC_LOT_EVENT_DECIDED;
    then.events = so_far;
    then.decided = decided ? last->stamp : (QcStamp){ 0 };
    then.decision_reason = decided ? last->reason : NULL;
    then.decision = QC_DECISION_NONE;
    for (guint i = 0; decided && qc_decision_names[i]; i++)
        if (g_strcmp0(qc_decision_names[i], last->detail) == 0)
            then.decision = i;
    if (!qc_lot_is_usable(&then))
        then.released = 0;

    QcDataReport report = { .topic = QC_TOPIC_DECISION, .stamp = last->stamp, .lot = &then };
    return decided ? add_message(queue, event, report, error)
                   : queue_closing(queue, event, report, error);
}

static gboolean queue_event(Queue *queue, const QcOutboxEvent *event, GError **error)
{
    if (event->table == QC_EVENT_RESULT)
        return queue_result(queue, event, error);
    return (event->table == QC_EVENT_VOID ? queue_void : queue_lot_event)(queue, event, error);
}

static gboolean queue_by_id(QcDb *db, const QcMesSettings *settings, QcEventTable table,
                            const char *id, GError **error)
{
    if (!settings || !settings->url)
        return TRUE;
    g_auto(Queue) queue = { db, settings };
    g_autoptr(GPtrArray) events = qc_db_outbox_unqueued_by_id(db, table, id, error);
    return events && qc_db_outbox_address(db, settings->shown_url, TRUE, error) &&
           (events->len == 0 || queue_event(&queue, events->pdata[0], error));
}

gboolean qc_mes_enqueue_unit_stored(QcDb *db, const QcMesSettings *settings, const char *record_id,
                                    GError **error)
{
    return queue_by_id(db, settings, QC_EVENT_RESULT, record_id, error);
}

gboolean qc_mes_enqueue_cosmetic_stored(QcDb *db, const QcMesSettings *settings,
                                        const char *check_id, GError **error)
{
    return queue_by_id(db, settings, QC_EVENT_RESULT, check_id, error);
}

gboolean qc_mes_enqueue_lot_closed(QcDb *db, const QcMesSettings *settings, const char *lot_id,
                                   GError **error)
{
    return queue_by_id(db, settings, QC_EVENT_LOT, lot_id, error);
}

gboolean qc_mes_enqueue_overturned(QcDb *db, const QcMesSettings *settings, const char *lot_id,
                                   GError **error)
{
    if (!settings || !settings->url)
        return TRUE;
    g_autofree char *acceptance = qc_db_outbox_last_acceptance(db, lot_id, error);
    if (!acceptance || !*acceptance)
        return acceptance != NULL;
    QcToken overturned = qc_derived_id(acceptance, "overturned");
    g_auto(Queue) queue = { db, settings, .overturned = overturned.text };
    g_autoptr(GPtrArray) events = qc_db_outbox_unqueued_by_id(db, QC_EVENT_LOT, lot_id, error);
    return events && (events->len == 0 || queue_event(&queue, events->pdata[0], error));
}

gboolean qc_mes_enqueue_voided(QcDb *db, const QcMesSettings *settings, const char *void_id,
                               GError **error)
{
    return queue_by_id(db, settings, QC_EVENT_VOID, void_id, error);
}

gboolean qc_mes_enqueue_decided(QcDb *db, const QcMesSettings *settings, const char *decision_id,
                                GError **error)
{
    return queue_by_id(db, settings, QC_EVENT_LOT, decision_id, error);
}

GBytes *qc_mes_render_for_broker(QcDb *db, const QcMessage *message, GError **error)
{
    static const QcMesSettings as_cfx = { .format = QC_MES_CFX };
    g_autoptr(GString) text = g_string_new("[]\n");
    g_auto(Queue) queue = { db, &as_cfx, .again = text };
    g_autoptr(GPtrArray) events =
        qc_db_outbox_event_of(db, message->number, &queue.had_results, error);
    if (!events)
        return NULL;
    if (events->len == 0) {
        qc_fail(error, QC_ERROR_STORAGE, "message %s has lost its event", message->key);
        return NULL;
    }
    if (!g_str_equal(message->kind, qc_topic_names[QC_TOPIC_DISPOSITION]) &&
        !queue_event(&queue, events->pdata[0], error))
        return NULL;
    return g_string_free_to_bytes(g_steal_pointer(&text));
}

/* Moves @cursor towards @end in one transaction. */
static gboolean backfill_slice(Queue *queue, gint64 *cursor, gint64 end, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(queue->db, error);
    if (!transaction)
        return FALSE;
    queue_clear(queue);
    gint64 deadline_us = g_get_monotonic_time() + SLICE_US;
    while (*cursor < end && g_get_monotonic_time() < deadline_us) {
        gint64 through = MIN(*cursor + SLICE_ENTRIES, end);
        g_autoptr(GPtrArray) events =
            qc_db_outbox_unqueued_between(queue->db, *cursor, through, error);
        if (!events)
            return FALSE;
        for (guint i = 0; i < events->len; i++) {
            const QcOutboxEvent *event = events->pdata[i];
            if (!queue_event(queue, event, error))
                return FALSE;
            /* A closing may queue results further down this list, so the list is read afresh. */
            if (event->table == QC_EVENT_LOT || g_get_monotonic_time() >= deadline_us) {
                through = event->entry;
                break;
            }
        }
        *cursor = through;
    }
    return qc_db_outbox_save_cursor(queue->db, *cursor, error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_mes_enqueue_backfill(QcDb *db, const QcMesSettings *settings, GCancellable *stop,
                                 guint *count, GError **error)
{
    g_auto(Queue) queue = { db, settings };
    gint64 cursor = 0, end = 0;
    if (!qc_db_outbox_load_cursor(db, &cursor, error) || !qc_db_outbox_last_entry(db, &end, error))
        return FALSE;
    while (cursor < end && !g_cancellable_is_cancelled(stop)) {
        if (!backfill_slice(&queue, &cursor, end, error))
            return FALSE;
        if (cursor < end)
            g_usleep(REST_US);
    }
    if (count)
        *count = queue.queued;
    return cursor >= end || qc_fail(error, QC_ERROR_ABORTED, _("backfilling was stopped"));
}
