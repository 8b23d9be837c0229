#include "station/cli/views/picture_verdict.h"

#include <math.h>
#include <stdio.h>

#include "common/files/output_file.h"
#include "common/number.h"
#include "tests_seq/optics/capture/glass_record.h"
#include "tests_seq/optics/defects/evidence.h"

#define DIRT_NOTE "With no side-lit picture, dirt can't be ruled out."

static gboolean save_evidence(const QcPictureVerdict *verdict, GError **error)
{
    if (verdict->annotated_path) {
        g_autoptr(GBytes) png = qc_evidence_annotate(verdict->analysis, verdict->picture);
        if (!qc_output_file_save_bytes(verdict->annotated_path, png, error))
            return FALSE;
    }
    if (verdict->glass_path) {
        g_autoptr(GBytes) png = qc_evidence_annotate_glass(verdict->analysis, verdict->glass);
        if (!qc_output_file_save_bytes(verdict->glass_path, png, error))
            return FALSE;
    }
    if (!verdict->map_path)
        return TRUE;
    g_autoptr(GBytes) map = qc_evidence_luminance_map(verdict->analysis, FALSE);
    if (!map)
        g_printerr("oledqc: no luminance map is written, as the pixels could not be told apart\n");
    return !map || qc_output_file_save_bytes(verdict->map_path, map, error);
}

static void write_corners(QcJson *json, const QcAnalysis *analysis)
{
    QcPoint corners[4];
    qc_grid_corners(&analysis->grid, analysis->panel.width, analysis->panel.height, corners);
    qc_json_begin_array(json, "corners");
    for (int k = 0; k < 4; k++) {
        qc_json_begin_array(json, NULL);
        qc_json_number(json, NULL, round(corners[k].x * 10) / 10);
        qc_json_number(json, NULL, round(corners[k].y * 10) / 10);
        qc_json_end_array(json);
    }
    qc_json_end_array(json);
}

/* What dirt could explain is no defect, and stands apart from them. */
static void write_refusal(QcJson *json, const QcAnalysis *analysis, const GError *refusal)
{
    qc_json_string(json, "verdict", "error");
    qc_json_string(json, "error", refusal->message);
    qc_json_string(json, "cause", qc_error_cause(refusal));
    qc_json_begin_array(json, "defects");
    qc_json_end_array(json);
    qc_json_begin_object(json, "under_dirt");
    qc_defects_write_json(analysis->defects, json);
    qc_json_end_object(json);
}

static void write_json(QcJson *json, const QcPictureVerdict *verdict, const GError *refusal)
{
    const QcAnalysis *analysis = verdict->analysis;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "module", verdict->profile->id);
    if (refusal) {
        write_refusal(json, analysis, refusal);
    } else {
        qc_json_string(json, "verdict", analysis->defects->len > 0 ? "fail" : "pass");
        qc_defects_write_json(analysis->defects, json);
    }
    if (analysis->dirt == QC_DIRT_POSSIBLE)
        qc_json_string(json, "note", DIRT_NOTE);
    if (analysis->glass)
        qc_glass_marks_write_json(analysis->glass, json);
    qc_json_number(json, "analysis_ms", qc_number_round(verdict->analysis_ms, 3));
    if (verdict->compared) {
        qc_json_int(json, "mismatched_pixels", analysis->mismatched_pixels);
    } else {
        qc_json_number(json, "uniformity", round(analysis->uniformity * 1000) / 1000);
        qc_json_number(json, "worst_contrast", round(analysis->worst_contrast * 1000) / 1000);
    }
    if (analysis->located) {
        qc_json_number(json, "pitch", qc_number_round(qc_grid_pitch(&analysis->grid), 3));
        write_corners(json, analysis);
    }
    qc_json_end_object(json);
}

static void print_defects(const GArray *defects, gboolean under_dirt)
{
    g_autoptr(QcTable) table =
        qc_table_new(under_dirt ? "Under dirt\tx\ty\tDetail" : "Defect\tx\ty\tDetail");
    for (guint k = 0; k < defects->len; k++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, k);
        g_autofree char *x = defect->x < 0 ? g_strdup("-") : g_strdup_printf("%d", defect->x);
        g_autofree char *y = defect->y < 0 ? g_strdup("-") : g_strdup_printf("%d", defect->y);
        qc_table_add(table, "%s\t%s\t%s\t%s", defect->kind_name, x, y, defect->detail);
    }
    qc_table_print(table);
}

static void print_glass(const GArray *marks)
{
    g_autoptr(QcTable) table = qc_table_new("On the glass\tx\ty\tSize, mm");
    for (guint k = 0; k < marks->len; k++) {
        const QcGlassMark *mark = &g_array_index(marks, QcGlassMark, k);
        qc_table_add(table, "%s\t%ld\t%ld\t%.2f x %.2f", qc_glass_mark_kind_name(mark->kind),
                     lround(mark->x), lround(mark->y), mark->length_mm, mark->width_mm);
    }
    qc_table_print(table);
}

static void print_text(const QcPictureVerdict *verdict)
{
    const QcAnalysis *analysis = verdict->analysis;
    gboolean dirty = analysis->dirt == QC_DIRT_SEEN;
    printf("%s  %s",
           dirty                        ? "ERROR"
           : analysis->defects->len > 0 ? "FAIL"
                                        : "PASS",
           verdict->profile->id);
    if (verdict->compared)
        printf(", %u of %u pixels mismatched", analysis->mismatched_pixels,
               analysis->panel.width * analysis->panel.height);
    if (!isnan(analysis->uniformity))
        printf(", uniformity %.1f %%", 100 * analysis->uniformity);
    if (!isnan(analysis->worst_contrast))
        printf(", worst contrast %.1f %%", 100 * analysis->worst_contrast);
    if (analysis->luminance)
        printf(", %.1f camera pixels per pixel", qc_grid_pitch(&analysis->grid));
    printf("\n");
    if (analysis->defects->len > 0)
        print_defects(analysis->defects, dirty);
    if (analysis->dirt == QC_DIRT_POSSIBLE)
        puts(DIRT_NOTE);
    if (analysis->glass && analysis->glass->len > 0)
        print_glass(analysis->glass);
}

QcExit qc_picture_verdict_show(QcCli *cli, const QcPictureVerdict *verdict, GError **error)
{
    if (!save_evidence(verdict, error))
        return QC_EXIT_USAGE;
    GError *refusal = NULL;
    if (verdict->analysis->dirt == QC_DIRT_SEEN)
        qc_refuse_dirt(verdict->analysis, &refusal);
    if (cli->json)
        write_json(&cli->out, verdict, refusal);
    else
        print_text(verdict);
    if (refusal) {
        g_propagate_error(error, refusal);
        return QC_EXIT_STATION;
    }
    return verdict->analysis->defects->len > 0 ? QC_EXIT_FAILED : QC_EXIT_OK;
}
