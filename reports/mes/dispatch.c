#include "reports/mes/dispatch.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "common/files/lock_file.h"
#include "db/outbox/outbox_queue.h"
#include "reports/formats/writer.h"
#include "reports/mes/enqueue.h"
#include "reports/mes/remedies.h"

#define LONGEST_BACKOFF_S 600
/* Outcomes are stored this often, so that one sync of the disk serves many messages. */
#define STORE_EVERY_US (250 * G_TIME_SPAN_MILLISECOND)
/* After this many failures in a row, the fault is taken to be the server's and not a message's. */
#define FAILURES_IN_A_ROW 5
/* A sender told to deliver now sits out a Retry-After up to this long. */
#define LONGEST_REST_S 5
#define NAP_US (20 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    QcDb *db;
    const QcMesSettings *settings;
    const QcDispatchOptions *options;
    QcDispatchStatus *status;
    QcTransport *transport;
    QcRoute route;
    /* A round tries each waiting message at most once. */
    gint64 round;
    guint delivered, failed, failed_in_a_row;
    gboolean broken_off;
    QcSendOutcome ending; /* what broke it off */
    guint retry_after_s;
} Run;

static void run_clear(Run *run)
{
    if (run->transport != run->options->standing)
        qc_transport_free(run->transport);
    qc_route_clear(&run->route);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

void qc_dispatch_status_clear(QcDispatchStatus *status)
{
    g_free(status->problem);
    g_free(status->remedy);
    *status = (QcDispatchStatus){ 0 };
}

const char *qc_dispatch_state_name(QcDispatchState state)
{
    static const char *const names[] = { "off", "idle", "sending", "retrying", "paused" };
    return names[state];
}

gint64 qc_backoff_us(guint failures, guint retry_after_s, double jitter)
{
    double wait_s = MIN(1U << CLAMP(failures, 1, 20) >> 1, LONGEST_BACKOFF_S) * (1 - jitter / 4);
    return (gint64)(MAX(wait_s, retry_after_s) * G_USEC_PER_SEC);
}

static gboolean is_due(gint64 due_us)
{
    gint64 left_us = due_us - g_get_real_time();
    return left_us <= 0 || left_us > QC_LONGEST_WAIT_US;
}

gboolean qc_dispatch_reclaim(QcDb *db, const QcMesSettings *settings, GError **error)
{
    return !settings->url ||
           qc_db_outbox_reclaim(db, settings->shown_url, !settings->diverted, error);
}

gboolean qc_dispatch_read_status(QcDb *db, const QcMesSettings *settings, QcDispatchStatus *status,
                                 GError **error)
{
    g_auto(QcRoute) route = { 0 };
    QcOutboxCounts counts = { 0 };
    gint64 due_us = 0;
    if (!qc_dispatch_reclaim(db, settings, error) || !qc_db_outbox_count(db, &counts, error) ||
        !qc_db_outbox_load_route(db, &route, error) ||
        !qc_db_outbox_next_due(db, g_get_real_time(), &due_us, error))
        return FALSE;
    guint delivered = status->delivered, held = settings->allow_simulated ? 0 : counts.simulated;
    qc_dispatch_status_clear(status);
    *status = (QcDispatchStatus){ .state = settings->url ? QC_DISPATCH_IDLE : QC_DISPATCH_OFF,
                                  .delivered = delivered,
                                  .waiting = counts.waiting - held,
                                  .held = held,
                                  .parked = counts.parked };
    if (!settings->url || status->waiting == 0)
        return TRUE;
    status->state = route.problem ? QC_DISPATCH_RETRYING : QC_DISPATCH_SENDING;
    if (route.paused)
        status->state = QC_DISPATCH_PAUSED;
    status->problem = g_steal_pointer(&route.problem);
    status->remedy = g_steal_pointer(&route.remedy);
    status->next_try_us = is_due(route.due_us) ? due_us : route.due_us;
    return TRUE;
}

static gboolean is_stopped(const Run *run)
{
    return g_cancellable_is_cancelled(run->options->stop);
}

static void note_problem(Run *run, const char *problem, const char *remedy)
{
    g_free(run->route.problem);
    g_free(run->route.remedy);
    run->route.problem = g_strdup(problem);
    run->route.remedy = g_strdup(remedy);
}

static void break_off(Run *run, QcSendOutcome ending, guint retry_after_s)
{
    run->broken_off = TRUE;
    run->ending = ending;
    run->retry_after_s = retry_after_s;
    run->route.paused = ending == QC_SEND_PAUSE;
    run->route.failures++;
    run->route.due_us =
        g_get_real_time() + qc_backoff_us(run->route.failures,
                                          run->route.paused ? LONGEST_BACKOFF_S : retry_after_s,
                                          g_random_double());
}

static void note_outcome(Run *run, QcMessage *message, const QcSendResult *result)
{
    message->tried_us = g_get_real_time();
    message->status = result->status;
    g_free(message->destination);
    message->destination = g_strdup(run->settings->shown_url);
    g_free(message->answer);
    message->answer = g_strdup(result->text);
    /* Where the way itself is at fault, the message keeps its place in the queue. */
    message->attempts += result->outcome != QC_SEND_UNREACHABLE && result->outcome != QC_SEND_PAUSE;

    if (result->outcome == QC_SEND_DELIVERED || result->outcome == QC_SEND_PARK) {
        gboolean delivered = result->outcome == QC_SEND_DELIVERED;
        message->state = delivered ? QC_MESSAGE_DELIVERED : QC_MESSAGE_PARKED;
        run->delivered += delivered;
        run->status->delivered += delivered;
        run->status->parked += !delivered;
        run->status->waiting -= run->status->waiting > 0;
        run->failed_in_a_row = run->route.failures = 0;
        run->route.paused = FALSE;
        run->route.due_us = 0;
        return;
    }
    run->failed++;
    run->route.paused = FALSE;
    note_problem(run, result->text, result->remedy);
    if (result->outcome != QC_SEND_RETRY || ++run->failed_in_a_row >= FAILURES_IN_A_ROW)
        break_off(run, result->outcome, result->retry_after_s);
}

/* Names sort by the time of the event. */
static char *name_file(const QcMessage *message, gboolean is_xml)
{
    g_autoptr(GString) name = g_string_new(qc_iso_time(message->event_us, 0).text);
    g_string_replace(name, ":", "", 0);
    g_string_replace(name, "-", "", 0);
    const char *parts[] = { message->simulated ? "SIMULATED" : "", message->lot, message->serial,
                            message->kind, message->key };
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *part = qc_file_name_part(parts[i]);
        g_string_append_printf(name, "%s%s", *part ? "_" : "", part);
    }
    return g_strconcat(name->str, is_xml ? ".xml" : ".json", NULL);
}

/* A message that was queued for another kind of MES stays stored as it is. */
static GBytes *load_body(const Run *run, const QcMessage *message, GError **error)
{
    if (qc_mes_takes(run->settings, QC_TAKES_AMQP) &&
        !g_str_equal(message->format, qc_mes_format_names[QC_MES_CFX]))
        return qc_mes_render_for_broker(run->db, message, error);
    return qc_db_outbox_body(run->db, message->number, error);
}

/* Sets @due_us to when the message may be tried again. */
static gboolean send_message(Run *run, QcMessage *message, gint64 *due_us, GError **error)
{
    g_autoptr(GBytes) body = load_body(run, message, error);
    if (!body)
        return FALSE;
    gboolean is_xml = g_str_equal(message->format, qc_mes_format_names[QC_MES_B2MML]);
    g_autofree char *file_name = name_file(message, is_xml);
    QcMesMessage outgoing = { .key = message->key,
                              .kind = message->kind,
                              .file_name = file_name,
                              .media_type = is_xml ? "application/xml" : "application/json",
                              .simulated = message->simulated,
                              .body = body };
    g_auto(QcSendResult) result = { 0 };
    qc_transport_send(run->transport, &outgoing, &result);
    if (result.outcome == QC_SEND_UNREACHABLE && is_stopped(run))
        return TRUE;
    note_outcome(run, message, &result);
    if (result.outcome == QC_SEND_RETRY || result.outcome == QC_SEND_BUSY)
        *due_us = message->tried_us +
                  qc_backoff_us(message->attempts, result.retry_after_s, g_random_double());
    return TRUE;
}

/* No transaction is open while the network is in use, so testing never waits for it. */
static gboolean send_batch(Run *run, GPtrArray *messages, GError **error)
{
    g_autofree gint64 *due_us = g_new0(gint64, messages->len);
    gint64 deadline_us = g_get_monotonic_time() + STORE_EVERY_US;
    guint sent = 0;
    do {
        if (!send_message(run, messages->pdata[sent], &due_us[sent], error))
            return FALSE;
    } while (++sent < messages->len && !run->broken_off && !is_stopped(run) &&
             g_get_monotonic_time() < deadline_us);

    g_autoptr(QcTransaction) transaction = qc_db_begin(run->db, error);
    for (guint i = 0; transaction && i < sent; i++)
        if (!qc_db_outbox_mark(run->db, messages->pdata[i], run->round, due_us[i], error))
            return FALSE;
    if (run->failed == 0 && run->status->waiting == 0)
        note_problem(run, NULL, NULL);
    return transaction && qc_db_outbox_save_route(run->db, &run->route, error) &&
           qc_transaction_commit(transaction, error);
}

/* Secrets are read only when there is something to send, and afresh for each run. */
static gboolean open_transport(Run *run)
{
    g_autoptr(GError) cause = NULL;
    run->transport = qc_transport_new(run->settings, run->options->stop, &cause);
    if (run->transport)
        return TRUE;
    note_problem(run, cause->message, _(QC_REMEDY_SECRET));
    break_off(run, QC_SEND_PAUSE, 0);
    return FALSE;
}

static gboolean send_round(Run *run, GError **error)
{
    run->round = (gint64)g_random_int() << 31 | g_random_int_range(1, G_MAXINT32);
    run->delivered = run->failed = run->failed_in_a_row = run->retry_after_s = 0;
    run->broken_off = FALSE;
    while (!run->broken_off && !is_stopped(run)) {
        g_autoptr(GPtrArray) messages =
            qc_db_outbox_next(run->db, run->round, run->options->now ? 0 : g_get_real_time(),
                              run->settings->allow_simulated, error);
        if (!messages || messages->len == 0)
            return messages != NULL;
        if (!run->transport && !open_transport(run))
            return qc_db_outbox_save_route(run->db, &run->route, error);
        run->status->state = QC_DISPATCH_SENDING;
        if (run->options->progress)
            run->options->progress(run->status, run->options->data);
        if (!send_batch(run, messages, error))
            return FALSE;
    }
    return TRUE;
}

static void rest(const Run *run, gint64 duration_us)
{
    gint64 end_us = g_get_monotonic_time() + duration_us;
    while (g_get_monotonic_time() < end_us && !is_stopped(run))
        g_usleep(NAP_US);
}

/* A sender told to deliver now goes round again for as long as that gets messages through. */
static gboolean worth_another_round(const Run *run)
{
    if (!run->options->now || run->delivered == 0 || run->failed == 0 || is_stopped(run))
        return FALSE;
    return !run->broken_off ||
           (run->ending != QC_SEND_PAUSE && run->retry_after_s <= LONGEST_REST_S);
}

static gboolean send_all(Run *run, GError **error)
{
    if (!qc_db_outbox_load_route(run->db, &run->route, error) ||
        !qc_dispatch_read_status(run->db, run->settings, run->status, error))
        return FALSE;
    if (!run->options->now && !is_due(run->route.due_us))
        return TRUE;
    do {
        rest(run, run->retry_after_s * G_TIME_SPAN_SECOND);
        if (!send_round(run, error))
            return FALSE;
    } while (worth_another_round(run));
    return TRUE;
}

gboolean qc_dispatch(QcDb *db, const QcMesSettings *settings, const QcDispatchOptions *options,
                     QcDispatchStatus *status, GError **error)
{
    if (!settings->url)
        return qc_dispatch_read_status(db, settings, status, error);
    if (!settings->diverted && !qc_db_outbox_address(db, settings->shown_url, FALSE, error))
        return FALSE;
    if (settings->backfill && !qc_mes_enqueue_backfill(db, settings, options->stop, NULL, error))
        return FALSE;
    int lock = qc_lock_file_open(qc_db_path(db), "-sender", error);
    if (lock < 0)
        return FALSE;
    g_auto(Run) run = { db, settings, options, status, options->standing };
    /* Without locks two senders may run, which repeats messages but loses none. */
    gboolean our_turn =
        qc_lock_file_take(lock, options->now ? 3 * settings->timeout_s : 0, options->stop);
    gboolean sound = !our_turn || send_all(&run, error);
    close(lock);
    if (!sound || !qc_dispatch_read_status(db, settings, status, error))
        return FALSE;
    if (!our_turn && status->waiting > 0)
        status->state = QC_DISPATCH_SENDING;
    return TRUE;
}
