#include "reports/formats/writer.h"

#include "common/language.h"
#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define BUFFER_BYTES 65536
#define NAME_PART_BYTES 64

const char *const qc_topic_names[] = { "unit", "cosmetic", "lot", "disposition",
                                       "void", "decision", NULL };

QcCaveats qc_data_report_caveats(const QcDataReport *report)
{
    return report->result ? qc_record_caveats(report->result->record) : qc_lot_caveats(report->lot);
}

gboolean qc_data_report_is_simulated(const QcDataReport *report)
{
    return (qc_data_report_caveats(report) & QC_CAVEAT_SIMULATED) != 0;
}

gboolean qc_sink_drain(QcSink *sink, GError **error)
{
    if (g_cancellable_is_cancelled(sink->stop))
        return qc_fail(error, QC_ERROR_ABORTED, _("the export was stopped"));
    if (!sink->file || sink->text->len < BUFFER_BYTES)
        return TRUE;
    gboolean written = qc_output_file_write(sink->file, sink->text->str, sink->text->len, error);
    g_string_truncate(sink->text, 0);
    return written;
}

static char *put_digits(char *at, int value, int count, char after)
{
    for (int i = count - 1; i >= 0; i--, value /= 10)
        at[i] = (char)('0' + value % 10);
    at[count] = after;
    return at + count + 1;
}

QcToken qc_iso_time(gint64 time_us, int utc_offset_s)
{
    int offset_minutes = utc_offset_s / 60;
    gint64 local_us = MAX(time_us + offset_minutes * G_TIME_SPAN_MINUTE, 0);
    time_t seconds = local_us / G_USEC_PER_SEC;
    struct tm date = { 0 };
    gmtime_r(&seconds, &date);

    QcToken token = { "" };
    char *at = put_digits(token.text, date.tm_year + 1900, 4, '-');
    at = put_digits(at, date.tm_mon + 1, 2, '-');
    at = put_digits(at, date.tm_mday, 2, 'T');
    at = put_digits(at, date.tm_hour, 2, ':');
    at = put_digits(at, date.tm_min, 2, ':');
    at = put_digits(at, date.tm_sec, 2, '.');
    at = put_digits(at, (int)(local_us % G_USEC_PER_SEC / 1000), 3, 'Z');
    if (offset_minutes != 0) {
        at[-1] = offset_minutes < 0 ? '-' : '+';
        at = put_digits(at, abs(offset_minutes) / 60, 2, ':');
        put_digits(at, abs(offset_minutes) % 60, 2, '\0');
    }
    return token;
}

QcToken qc_derived_id(const char *id, const char *purpose)
{
    /* RFC 4122's name space for URLs. */
    static const guint8 name_space[] = { 0x6b, 0xa7, 0xb8, 0x11, 0x9d, 0xad, 0x11, 0xd1,
                                         0x80, 0xb4, 0x00, 0xc0, 0x4f, 0xd4, 0x30, 0xc8 };
    g_autofree char *name = g_strconcat("oledqc:", id, "/", purpose, NULL);
    g_autoptr(GChecksum) sha1 = g_checksum_new(G_CHECKSUM_SHA1);
    g_checksum_update(sha1, name_space, sizeof name_space);
    g_checksum_update(sha1, (const guchar *)name, -1);
    const char *hex = g_checksum_get_string(sha1);
    char variant = "89ab"[g_ascii_xdigit_value(hex[16]) & 3];

    QcToken token;
    g_snprintf(token.text, sizeof token.text, "%.8s-%.4s-5%.3s-%c%.3s-%.12s", hex, hex + 8,
               hex + 13, variant, hex + 17, hex + 20);
    return token;
}

char *qc_file_name_part(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *name = g_string_new(NULL);
    const char *at = valid;
    for (; *at && name->len < NAME_PART_BYTES; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        gboolean lone_point = letter == '.' && at > valid && at[-1] != '.' && at[1];
        if (g_unichar_isalnum(letter) || letter == '-' || letter == '_' || lone_point)
            g_string_append_unichar(name, letter);
        else
            for (const char *byte = at; byte < g_utf8_next_char(at); byte++)
                g_string_append_printf(name, "%%%02X", (guchar)*byte);
    }
    if (*at) {
        g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
        g_string_append_printf(name, "~%.8s", digest);
    }
    return g_string_free(name, FALSE);
}

typedef struct {
    GString *out;
    GPtrArray *seen;
} Names;

static void append_name_once(const QcStepRecord *step, const QcMeasurement *measurement,
                             gpointer data)
{
    const Names *names = data;
    char *name = step ? step->name : measurement->name;
    if (g_ptr_array_find_with_equal_func(names->seen, name, g_str_equal, NULL))
        return;
    g_string_append_printf(names->out, "%s%s", names->seen->len ? ", " : "", name);
    g_ptr_array_add(names->seen, name);
}

void qc_append_not_run(GString *out, const QcRecord *record)
{
    g_autoptr(GPtrArray) seen = g_ptr_array_new();
    qc_record_each_not_run(record, append_name_once, &(Names){ out, seen });
}

static void add_remark(GString *out, gboolean applies, const char *words, const char *detail)
{
    if (!applies)
        return;
    g_string_append(out, out->len ? "; " : "");
    g_string_append(out, words);
    g_string_append(out, detail ? detail : "");
}

void qc_append_caveats(GString *out, QcCaveats caveats)
{
    add_remark(out, (caveats & QC_CAVEAT_SIMULATED) != 0, QC_SIMULATED_WARNING, NULL);
    if (!(caveats & ~QC_CAVEAT_SIMULATED))
        return;
    g_auto(QcEnglish) english = qc_english_begin();
    g_autofree char *others = qc_caveats_text(caveats & ~QC_CAVEAT_SIMULATED, "; ");
    add_remark(out, TRUE, others, NULL);
}

void qc_append_references(GString *out, const QcLot *lot)
{
    for (QcReference i = 0; lot && i < QC_REFERENCE_COUNT; i++)
        if (lot->references[i])
            g_string_append_printf(out, "%s%s %s", out->len ? "; " : "", qc_reference_names[i],
                                   lot->references[i]);
}

void qc_append_history(GString *out, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    if (result->void_id)
        g_string_append_printf(out, "%sVOID (was %s): %s", out->len ? "; " : "",
                               qc_verdict_name(record->verdict), result->void_reason);
    add_remark(out, result->retest, "retest", NULL);
    add_remark(out, result->late, "stored after the lot was closed", NULL);
    add_remark(out, record->marginal, "marginal", NULL);
    add_remark(out, record->room_out_of_range, "room conditions out of range", NULL);
}

void qc_append_remarks(GString *out, const QcStoredRecord *result)
{
    g_autoptr(GString) not_run = g_string_new(NULL);
    qc_append_not_run(not_run, result->record);
    qc_append_caveats(out, qc_record_caveats(result->record));
    add_remark(out, not_run->len > 0, "not run: ", not_run->str);
    qc_append_history(out, result);
}

static guint find_step(const QcRecord *record, const char *name, guint from)
{
    while (from < record->steps->len &&
           g_strcmp0(g_array_index(record->steps, QcStepRecord, from).name, name) != 0)
        from++;
    return from;
}

static gboolean step_has_twin(const QcRecord *record, const GArray *steps, guint step, guint index)
{
    const QcMeasurement *all = (const QcMeasurement *)(gconstpointer)record->measurements->data;
    for (guint i = index; i > 0 && g_array_index(steps, guint, i - 1) == step; i--)
        if (g_str_equal(all[i - 1].name, all[index].name))
            return TRUE;
    return FALSE;
}

/* A sequence may run one step twice. Measurements come in the order of their steps, and a name
 * that comes again belongs to the next run of that step. */
void qc_find_measurement_steps(const QcRecord *record, GArray *steps)
{
    guint none = record->steps->len, current = 0;
    g_array_set_size(steps, record->measurements->len);
    for (guint i = 0; i < record->measurements->len; i++) {
        const char *name = g_array_index(record->measurements, QcMeasurement, i).step;
        guint step = find_step(record, name, current);
        if (step == none)
            step = find_step(record, name, 0);
        else if (step_has_twin(record, steps, step, i) && find_step(record, name, step + 1) != none)
            step = find_step(record, name, step + 1);
        g_array_index(steps, guint, i) = step;
        current = step == none ? current : step;
    }
}
