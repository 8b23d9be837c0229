#include "station/studies/endurance_log.h"

#include "station/studies/study_store.h"

#include <glib/gi18n.h>
#include <math.h>

#define ENTRY "endurance_log"

static const char *const kind_names[QC_LOG_KIND_COUNT] = {
    "exposing", "sample", "interrupted", "exposed", "recovering", "recovered", "finished",
};

gboolean qc_endurance_log_open(const QcEnduranceBench *bench, const QcEndurancePlan *plan,
                               const QcEnduranceTest *test, const QcRequest *request,
                               const QcRecord *before, GError **error)
{
    QcJson body = qc_study_body_begin();
    qc_json_string(&body, "test", test->name);
    qc_json_string(&body, "title", test->title);
    qc_json_string(&body, "chamber", test->chamber);
    qc_json_string(&body, "rating", test->rating);
    qc_json_string(&body, "power", test->powered ? "on" : "off");
    qc_json_number(&body, "test_duration_s", test->duration_s);
    qc_json_number(&body, "recovery_s", test->recovery_s);
    qc_json_number(&body, "duration_s", plan->duration_s);
    qc_json_number(&body, "interval_s", plan->interval_s);
    qc_json_int(&body, "seed", plan->seed);
    qc_json_int(&body, "socket", qc_socket_number(bench->socket));
    qc_json_string(&body, "serial", request->serial);
    qc_recipe_write_request(request, &body);
    qc_study_write_record(&body, before);
    return qc_study_body_store(&body, bench->station, QC_ENDURANCE_HEAD, plan->name,
                               qc_station_settings(bench->station)->simulated, error);
}

gboolean qc_endurance_log_add(QcStation *station, const QcEnduranceRun *run,
                              const QcLogEntry *entry, GError **error)
{
    QcJson body = qc_study_body_begin();
    qc_json_string(&body, "event", kind_names[entry->kind]);
    qc_json_number(&body, "clock_s", entry->clock_s);
    qc_json_number(&body, "elapsed_s", entry->sample.elapsed_s);
    if (entry->kind == QC_LOG_SAMPLE) {
        qc_json_number(&body, "idd", entry->sample.idd_a);
        qc_json_number(&body, "panel_current", entry->sample.panel_a);
        qc_json_number(&body, "luminance", entry->sample.luminance_cd_m2);
    }
    if (entry->reason)
        qc_json_string(&body, "reason", entry->reason);
    if (entry->record)
        qc_study_write_record(&body, entry->record);
    return qc_study_body_store(&body, station, ENTRY, run->id, run->simulated, error);
}

static void add_event(QcEnduranceRun *run, const QcDocument *document, const char *text,
                      const char *reason)
{
    QcEnduranceEvent event = { qc_stamp_copy(&document->stamp), run->elapsed_s,
                               g_strjoin(": ", text, reason, NULL) };
    g_array_append_val(run->events, event);
}

static guint whole_number(JsonObject *body, const char *key)
{
    return (guint)fmin(fmax(qc_json_get_number(body, key, NAN), 0), G_MAXUINT32);
}

static gboolean read_head(QcEnduranceRun *run, const QcDocument *head, GError **error)
{
    g_autoptr(JsonObject) body = qc_study_body_parse(head, NULL);
    run->id = g_strdup(head->id);
    run->name = g_strdup(head->subject);
    run->simulated = head->simulated;
    run->started = qc_stamp_copy(&head->stamp);
    run->module = g_strdup(qc_json_get_text(body, "module", NULL));
    run->serial = g_strdup(qc_json_get_text(body, "serial", NULL));
    run->seed = whole_number(body, "seed");
    run->socket = whole_number(body, "socket");
    run->duration_s = qc_json_get_number(body, "duration_s", NAN);
    run->interval_s = qc_json_get_number(body, "interval_s", NAN);
    run->before = qc_study_read_record(body, head);
    run->test = (QcEnduranceTest){
        .name = g_strdup(qc_json_get_text(body, "test", NULL)),
        .title = g_strdup(qc_json_get_text(body, "title", NULL)),
        .chamber = g_strdup(qc_json_get_text(body, "chamber", NULL)),
        .rating = g_strdup(qc_json_get_text(body, "rating", NULL)),
        .duration_s = qc_json_get_number(body, "test_duration_s", NAN),
        .recovery_s = qc_json_get_number(body, "recovery_s", NAN),
        .powered = g_strcmp0(qc_json_get_text(body, "power", NULL), "on") == 0,
    };
    add_event(run, head, N_("Passed the test before"), NULL);
    gboolean whole = run->before && run->module && run->serial && run->test.name &&
                     run->test.title && run->test.chamber && run->duration_s > 0 &&
                     run->interval_s > 0 && run->test.recovery_s >= 0;
    return whole || qc_study_damaged(head, error);
}

static const char *advance(QcEnduranceRun *run, QcLogKind kind)
{
    switch (kind) {
    case QC_LOG_EXPOSING:
        if (run->segments++ > 0)
            return N_("Exposure taken up again");
        run->exposure_began_s = run->latest_s;
        return N_("Exposure began");
    case QC_LOG_INTERRUPTED:
        return N_("Interrupted");
    case QC_LOG_EXPOSED:
        run->phase = MAX(run->phase, QC_ENDURANCE_EXPOSED);
        return N_("Exposure complete");
    case QC_LOG_RECOVERING:
        run->phase = QC_ENDURANCE_RECOVERING;
        run->recovery_began_s = run->latest_s;
        return run->elapsed_s < run->duration_s ? N_("Ended early") : N_("Back in the room");
    case QC_LOG_FINISHED:
        run->phase = QC_ENDURANCE_FINISHED;
        return N_("Tested afterwards");
    default:
        return NULL;
    }
}

static gboolean read_entry(QcEnduranceRun *run, const QcDocument *document, GError **error)
{
    g_autoptr(JsonObject) body = qc_study_body_parse(document, NULL);
    QcLogKind kind = 0;
    while (kind < QC_LOG_KIND_COUNT &&
           g_strcmp0(kind_names[kind], qc_json_get_text(body, "event", NULL)) != 0)
        kind++;
    double elapsed_s = qc_json_get_number(body, "elapsed_s", NAN),
           clock_s = qc_json_get_number(body, "clock_s", NAN);
    if (kind == QC_LOG_KIND_COUNT || isnan(elapsed_s + clock_s))
        return qc_study_damaged(document, error);
    if (run->phase == QC_ENDURANCE_FINISHED) /* the first verdict stands */
        return TRUE;

    run->latest_s = clock_s;
    if (run->phase < QC_ENDURANCE_RECOVERING)
        run->elapsed_s = fmax(run->elapsed_s, elapsed_s);
    if (kind == QC_LOG_SAMPLE) {
        QcSoakSample sample = { elapsed_s, qc_json_get_number(body, "idd", NAN),
                                qc_json_get_number(body, "panel_current", NAN),
                                qc_json_get_number(body, "luminance", NAN) };
        g_array_append_val(run->samples, sample);
    }
    if (kind == QC_LOG_FINISHED) {
        run->after = qc_study_read_record(body, document);
        if (!run->after)
            return qc_study_damaged(document, error);
    }
    const char *text = advance(run, kind);
    if (text)
        add_event(run, document, text, qc_json_get_text(body, "reason", NULL));
    return TRUE;
}

/* Unpowered time passes with no program running. */
static void catch_up(QcEnduranceRun *run)
{
    gboolean still = run->simulated || run->phase == QC_ENDURANCE_FINISHED;
    double now_s = still ? run->latest_s : g_get_real_time() / 1e6;
    if (run->phase < QC_ENDURANCE_RECOVERING && !run->test.powered && run->segments)
        run->elapsed_s = fmax(run->elapsed_s, now_s - run->exposure_began_s);
    if (run->phase == QC_ENDURANCE_EXPOSING && run->elapsed_s >= run->duration_s)
        run->phase = QC_ENDURANCE_EXPOSED;
    if (run->phase >= QC_ENDURANCE_RECOVERING)
        run->recovered_s = fmax(now_s - run->recovery_began_s, 0);
}

QcEnduranceRun *qc_endurance_load(QcStation *station, const char *name, GError **error)
{
    g_autoptr(QcDocument) head =
        qc_study_find(station, QC_ENDURANCE_HEAD, QC_ENDURANCE_NOUN, name, error);
    g_autoptr(QcEnduranceRun) run = qc_endurance_run_new();
    if (!head || !read_head(run, head, error))
        return NULL;
    g_autoptr(GPtrArray) entries =
        qc_db_document_list(qc_station_db(station), ENTRY, run->id, run->simulated, error);
    if (!entries)
        return NULL;
    for (guint i = 0; i < entries->len; i++)
        if (!read_entry(run, entries->pdata[i], error))
            return NULL;
    catch_up(run);
    return g_steal_pointer(&run);
}

GStrv qc_endurance_names(QcStation *station, GError **error)
{
    return qc_study_names(station, QC_ENDURANCE_HEAD, error);
}
