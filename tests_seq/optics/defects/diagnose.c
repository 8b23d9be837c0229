#include "tests_seq/optics/defects/diagnose.h"

#include <math.h>

#include "tests_seq/optics/defects/diagnosis.h"

/* Lines that are lit in all_off here and there: what is left in a RAM that was never written. */
static int count_speckled_lines(const QcDiagnosis *diagnosis, gboolean rows)
{
    QcAxis axis = qc_axis(diagnosis->light->size, rows);
    g_autofree int *stuck = g_new0(int, axis.count);
    for (guint k = 0; k < diagnosis->flagged->len; k++) {
        int index = g_array_index(diagnosis->flagged, int, k);
        stuck[qc_axis_line(&axis, index)] += (diagnosis->light->flags[index] & QC_PIXEL_STUCK) != 0;
    }
    int speckled = 0;
    for (int line = 0; line < axis.count; line++)
        speckled += stuck[line] >= MAX(8, axis.length / 5) && stuck[line] < axis.length * 4 / 5;
    return speckled;
}

/* A short adds light or shares it, so it errs one way. Wrong data errs both ways. */
static gboolean find_wrong_display(QcDiagnosis *diagnosis)
{
    const QcPixelLight *light = diagnosis->light;
    guint lit = 0, dark = 0, wrong = diagnosis->flagged->len;
    for (guint k = 0; k < wrong; k++) {
        guint8 flags = light->flags[g_array_index(diagnosis->flagged, int, k)];
        lit += (flags & (QC_PIXEL_GLOWS | QC_PIXEL_STUCK)) == QC_PIXEL_GLOWS;
        dark += (flags & QC_PIXEL_STAYS_DARK) != 0;
    }
    if (MIN(lit, dark) < diagnosis->panel->line_pixels &&
        (int)wrong < qc_size_area(light->size) / 4 && count_speckled_lines(diagnosis, TRUE) < 2 &&
        count_speckled_lines(diagnosis, FALSE) < 2)
        return FALSE;
    qc_report(diagnosis->defects, "wrong_display", -1, -1, "%u pixels do not follow the patterns.",
              wrong);
    return TRUE;
}

static void run_checks(QcDiagnosis *diagnosis, QcAnalysis *analysis)
{
    if (find_wrong_display(diagnosis) || qc_find_column_offset(diagnosis))
        return;
    qc_find_dropped_lines(diagnosis);
    qc_find_tied_lines(diagnosis);
    qc_find_glowing_lines(diagnosis);
    qc_find_bridged_lines(diagnosis);
    qc_find_shrunk_edges(diagnosis);
    qc_find_uneven_lines(diagnosis);
    qc_find_missing_lines(diagnosis);
    qc_find_shorted_pixels(diagnosis);
    qc_find_bright_pixels(diagnosis);
    qc_find_faint_patches(diagnosis);
    qc_find_dark_pixels(diagnosis);
    qc_mean_colour(diagnosis, (QcColourZone){ 0, diagnosis->panel->height }, analysis->mean_rgb);
    QcColourZone colours[2];
    for (int k = 0, count = qc_panel_colour_zones(diagnosis->panel, colours); k < count; k++)
        analysis->uniformity =
            fmin(analysis->uniformity, qc_find_dark_zones(diagnosis, colours[k]));
    qc_report_dark_patches(diagnosis);
    qc_report_faint_patches(diagnosis, analysis->uniformity);
    for (guint k = 0; k < diagnosis->defects->len; k++)
        qc_note_contrast(diagnosis, g_array_index(diagnosis->defects, QcDefect, k).contrast);
    analysis->worst_contrast = diagnosis->worst_contrast;
}

guint qc_diagnose(const QcPixelLight *light, const guint8 *hidden, QcAnalysis *analysis)
{
    g_auto(QcDiagnosis) diagnosis = { 0 };
    qc_diagnosis_init(&diagnosis, light, hidden, analysis);
    run_checks(&diagnosis, analysis);
    guint shadows = diagnosis.short_lines;
    for (guint k = 0; k < analysis->defects->len; k++) {
        QcDefect *defect = &g_array_index(analysis->defects, QcDefect, k);
        defect->contrast = round(defect->contrast * 1000) / 1000;
        shadows += MIN(defect->x, defect->y) >= 0 && defect->contrast < 0 &&
                   !g_str_equal(defect->kind_name, "pixel_short");
    }
    return shadows;
}
