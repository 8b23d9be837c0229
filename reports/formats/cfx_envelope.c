#include "reports/formats/cfx_envelope.h"

#include <string.h>

#include "common/json_reader.h"

#define IN_HANDLE (QC_CAVEAT_SIMULATED | QC_CAVEAT_VISUAL_ONLY)
#define BODY_BEGINS ",\"MessageBody\":"

/* The handle is the one field that every message has, so it carries the warnings. */
char *qc_cfx_handle(const char *station, QcCaveats caveats)
{
    g_autofree char *words = qc_caveats_words(caveats & IN_HANDLE, "-");
    return g_strconcat("oledqc.", g_strdelimit(words, "_", '-'), *words ? "-" : "", "station.",
                       station, NULL);
}

QcCfxHeader qc_cfx_header_now(const char *name, const char *id, const char *source)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return (QcCfxHeader){ .name = name,
                          .id = id,
                          .source = source,
                          .time_us = g_get_real_time(),
                          .utc_offset_s = (int)(g_date_time_get_utc_offset(now) / G_USEC_PER_SEC) };
}

void qc_cfx_begin_envelope(QcJson *json, const QcCfxHeader *header)
{
    g_autofree char *type = g_strconcat(header->name, ", CFX", NULL);
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "MessageName", header->name);
    qc_json_string(json, "Version", "2.1");
    qc_json_string(json, "TimeStamp", qc_iso_time(header->time_us, header->utc_offset_s).text);
    qc_json_string(json, "UniqueID", header->id);
    qc_json_string(json, "Source", header->source);
    qc_json_string(json, "Target", header->target);
    qc_json_string(json, "RequestID", header->request_id);
    qc_json_begin_object(json, "MessageBody");
    qc_json_string(json, "$type", type);
}

void qc_cfx_end_envelope(QcJson *json)
{
    qc_json_end_object(json);
    qc_json_end_object(json);
    g_string_append_c(json->out, '\n');
}

void qc_cfx_write_duration(QcJson *json, const char *key, gint64 duration_us)
{
    gint64 ms = MAX(duration_us, 0) / 1000, seconds = ms / 1000;
    g_autoptr(GString) text = g_string_new(NULL);
    if (duration_us >= G_TIME_SPAN_DAY)
        g_string_printf(text, "%d.", (int)(duration_us / G_TIME_SPAN_DAY));
    g_string_append_printf(text, "%02d:%02d:%02d", (int)(seconds / 3600 % 24),
                           (int)(seconds / 60 % 60), (int)(seconds % 60));
    if (ms % 1000 != 0)
        g_string_append_printf(text, ".%03d", (int)(ms % 1000));
    qc_json_string(json, key, text->str);
}

void qc_cfx_write_work_order(QcJson *json, const QcLot *lot)
{
    const char *work_order = lot->references[QC_REFERENCE_WORK_ORDER];
    qc_json_begin_object(json, "WorkOrderIdentifier");
    qc_json_string(json, "WorkOrderId", work_order ? work_order : lot->name);
    qc_json_string(json, "Batch", lot->name);
    qc_json_end_object(json);
}

static void envelope_clear(gpointer envelope)
{
    g_clear_pointer(&((QcCfxEnvelope *)envelope)->parsed, json_object_unref);
}

/* Only what stands before the body is parsed, which is a small part of a test's message. */
static gboolean read_header(QcCfxEnvelope *envelope)
{
    const char *body = memmem(envelope->text, envelope->size, BODY_BEGINS, strlen(BODY_BEGINS));
    if (!body)
        return FALSE;
    g_autofree char *text = g_strdup_printf("%.*s}", (int)(body - envelope->text), envelope->text);
    JsonObject *object = envelope->parsed = qc_json_parse_object(text);
    g_autoptr(GDateTime) time =
        g_date_time_new_from_iso8601(qc_json_get_text(object, "TimeStamp", ""), NULL);
    if (!time)
        return FALSE;
    envelope->header = (QcCfxHeader){
        .name = qc_json_get_text(object, "MessageName", ""),
        .id = qc_json_get_text(object, "UniqueID", NULL),
        .source = qc_json_get_text(object, "Source", ""),
        .target = qc_json_get_text(object, "Target", NULL),
        .request_id = qc_json_get_text(object, "RequestID", NULL),
        .time_us = g_date_time_to_unix(time) * G_USEC_PER_SEC + g_date_time_get_microsecond(time),
    };
    return envelope->header.id && strchr(envelope->header.name, '.');
}

GArray *qc_cfx_split(GBytes *text)
{
    g_autoptr(GArray) envelopes = g_array_new(FALSE, TRUE, sizeof(QcCfxEnvelope));
    g_array_set_clear_func(envelopes, envelope_clear);
    gsize left = 0;
    const char *line = g_bytes_get_data(text, &left), *end = NULL;
    for (; left > 0 && (end = memchr(line, '\n', left)); left -= end + 1 - line, line = end + 1) {
        const char *start = line + (*line == '[' || *line == ',');
        if (*start == ']')
            continue;
        QcCfxEnvelope envelope = { .text = start, .size = (gsize)(end - start) };
        gboolean sound = read_header(&envelope);
        g_array_append_val(envelopes, envelope);
        if (!sound)
            return NULL;
    }
    return left == 0 && end ? g_steal_pointer(&envelopes) : NULL;
}
