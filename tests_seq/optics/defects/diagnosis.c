#include "tests_seq/optics/defects/diagnosis.h"

#include <math.h>

void qc_report(GArray *defects, const char *kind_name, int x, int y, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = qc_phrase_valist(format, arguments);
    va_end(arguments);
    qc_defects_add(defects, kind_name, x, y, detail);
}

QcAxis qc_axis(QcSize size, gboolean rows)
{
    if (rows)
        return (QcAxis){ QC_TERM("Row"), TRUE, size.height, size.width, 1, size.width };
    return (QcAxis){ QC_TERM("Column"), FALSE, size.width, size.height, size.width, 1 };
}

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
gboolean qc_find_wrong_display(QcDiagnosis *diagnosis)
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

static void list_suspects(QcDiagnosis *diagnosis)
{
    const QcPixelLight *light = diagnosis->light;
    /* The neighbours of a darker pixel may be a sixth brighter than the panel's typical pixel. */
    float low = fmin(diagnosis->panel->dark_pixel * 1.17, 0.97) * light->level;
    for (int i = 0, area = qc_size_area(light->size); i < area; i++) {
        if (G_UNLIKELY(light->luminance[i] < low))
            g_array_append_val(diagnosis->dim, i);
        if (G_UNLIKELY(light->flags[i]))
            g_array_append_val(diagnosis->flagged, i);
    }
}

QC_VECTORISED static double mean_of_working(const float *plane, const guint8 *explained, int area)
{
    float sum = 0;
    int count = 0;
    for (int i = 0; i < area; i++) {
        sum += plane[i] * (1 - explained[i]);
        count += 1 - explained[i];
    }
    return sum / MAX(count, 1);
}

static void run_checks(QcDiagnosis *diagnosis, QcAnalysis *analysis)
{
    const QcPixelLight *light = diagnosis->light;
    int area = qc_size_area(light->size);
    if (qc_find_wrong_display(diagnosis) || qc_find_column_offset(diagnosis))
        return;
    qc_find_shorted_lines(diagnosis);
    qc_find_missing_lines(diagnosis);
    qc_find_shorted_pixels(diagnosis);
    qc_find_dark_pixels(diagnosis);
    for (int c = 0; c < 3; c++)
        analysis->mean_rgb[c] = mean_of_working(light->rgb ? light->rgb + c * area : light->reading,
                                                diagnosis->explained, area);
    analysis->uniformity = qc_find_dark_zones(diagnosis, analysis->mean_rgb);
    qc_report_dark_patches(diagnosis);
}

void qc_diagnosis_init(QcDiagnosis *diagnosis, const QcPixelLight *light, QcAnalysis *analysis)
{
    *diagnosis = (QcDiagnosis){
        .panel = &analysis->panel,
        .light = light,
        .defects = analysis->defects,
        .explained = g_new0(guint8, qc_size_area(light->size)),
        .dim = g_array_new(FALSE, FALSE, sizeof(int)),
        .flagged = g_array_new(FALSE, FALSE, sizeof(int)),
        .patches = g_array_new(FALSE, FALSE, sizeof(QcDarkPatch)),
    };
    list_suspects(diagnosis);
}

void qc_diagnosis_clear(QcDiagnosis *diagnosis)
{
    g_free(diagnosis->explained);
    g_array_unref(diagnosis->dim);
    g_array_unref(diagnosis->flagged);
    g_array_unref(diagnosis->patches);
}

void qc_diagnose(const QcPixelLight *light, QcAnalysis *analysis)
{
    g_auto(QcDiagnosis) diagnosis = { 0 };
    qc_diagnosis_init(&diagnosis, light, analysis);
    run_checks(&diagnosis, analysis);
}
