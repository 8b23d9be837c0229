#include "reports/formats/cfx_station.h"

#include "db/outbox/outbox_queue.h"
#include "tests_seq/record/causes.h"

#define RECIPE_ACTIVATED "CFX.Production.RecipeActivated"
#define STATE_CHANGED "CFX.ResourcePerformance.StationStateChanged"

/* States of SEMI E58. */
#define WORKING "1100"
#define NO_PRODUCT "2200"
#define DOWN "5000"

static QcJson begin_presence(const char *name, const char *handle)
{
    QcJson json = { .out = g_string_new(NULL) };
    g_autofree char *id = g_uuid_string_random();
    QcCfxHeader header = qc_cfx_header_now(name, id, handle);
    qc_cfx_begin_envelope(&json, &header);
    qc_json_string(&json, "CFXHandle", handle);
    return json;
}

static GBytes *end_presence(QcJson *json)
{
    qc_cfx_end_envelope(json);
    return g_string_free_to_bytes(json->out);
}

GBytes *qc_cfx_connected(const char *handle)
{
    QcJson json = begin_presence("CFX.EndpointConnected", handle);
    qc_json_null(&json, "RequestNetworkUri"); /* the station listens on no port */
    qc_json_null(&json, "RequestTargetAddress");
    return end_presence(&json);
}

GBytes *qc_cfx_heartbeat(const char *handle, double period_s)
{
    QcJson json = begin_presence("CFX.Heartbeat", handle);
    qc_cfx_write_duration(&json, "HeartbeatFrequency", (gint64)(period_s * G_USEC_PER_SEC));
    qc_json_null(&json, "ActiveFaults");
    qc_json_null(&json, "ActiveRecipes");
    return end_presence(&json);
}

GBytes *qc_cfx_shutting_down(const char *handle)
{
    QcJson json = begin_presence("CFX.EndpointShuttingDown", handle);
    return end_presence(&json);
}

static void begin_event(QcJson *json, const QcRecord *record, const char *name, const char *purpose,
                        gint64 time_us)
{
    g_autofree char *handle = qc_cfx_handle(record->station, qc_record_caveats(record));
    QcToken id = qc_derived_id(record->id, purpose);
    qc_cfx_begin_envelope(json, &(QcCfxHeader){ .name = name,
                                                .id = id.text,
                                                .source = handle,
                                                .time_us = time_us,
                                                .utc_offset_s = record->utc_offset_s });
}

static void write_recipe(QcJson *json, const QcRecord *record, const QcLot *lot)
{
    begin_event(json, record, RECIPE_ACTIVATED, RECIPE_ACTIVATED, record->time_us);
    qc_json_string(json, "RecipeName", record->module);
    qc_json_string(json, "Revision", record->sequence);
    if (lot) {
        qc_cfx_write_work_order(json, lot);
        qc_json_int(json, "TargetQuantity",
                    lot->mode == QC_MODE_PRODUCTION
                        ? lot->size
                        : lot->classes[QC_DEFECT_MAJOR].plan.sample_size);
    }
    qc_cfx_end_envelope(json);
}

typedef struct {
    const char *code;
    gint64 since_us;
} State;

static void write_change(QcJson *json, const QcRecord *record, State old, State new)
{
    g_autofree char *purpose = g_strconcat(STATE_CHANGED "/", new.code, NULL);
    begin_event(json, record, STATE_CHANGED, purpose, new.since_us);
    qc_json_string(json, "OldState", old.code);
    qc_cfx_write_duration(json, "OldStateDuration", new.since_us - old.since_us);
    qc_json_string(json, "NewState", new.code);
    qc_json_null(json, "RelatedFault");
    qc_cfx_end_envelope(json);
}

/* An error that the module may have caused does not put the station down. */
static State state_after(const QcRecord *record, gint64 earliest_us)
{
    gboolean down = record->verdict == QC_VERDICT_ERROR && !qc_cause_is_confirmable(record->cause);
    gint64 duration_us = record->bench_ms > 0 ? (gint64)(record->bench_ms * 1000) : 0;
    return (State){ down ? DOWN : NO_PRODUCT, MAX(record->time_us + duration_us, earliest_us) };
}

gboolean qc_cfx_write_test_begins(QcJson *json, const QcDataReport *report, gint64 *began_us,
                                  GError **error)
{
    const QcRecord *record = report->result->record;
    g_autoptr(QcRecord) last = NULL;
    gboolean same_recipe = FALSE;
    if (!qc_db_outbox_test_before(report->db, report->result->entry, &last, &same_recipe, error))
        return FALSE;
    if (!same_recipe)
        write_recipe(json, record, report->lot);
    State old = last ? state_after(last, 0) : (State){ NO_PRODUCT, record->time_us };
    /* A station has one state, so tests that overlap in several sockets are laid end to end. */
    *began_us = MAX(record->time_us, old.since_us);
    write_change(json, record, old, (State){ WORKING, *began_us });
    return TRUE;
}

void qc_cfx_write_test_ends(QcJson *json, const QcDataReport *report, gint64 began_us)
{
    const QcRecord *record = report->result->record;
    write_change(json, record, (State){ WORKING, began_us }, state_after(record, began_us));
}
