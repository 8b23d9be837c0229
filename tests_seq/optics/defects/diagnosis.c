#include "tests_seq/optics/defects/diagnosis.h"

#include <math.h>

QcDefect *qc_report(GArray *defects, const char *kind_name, int x, int y, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = qc_phrase_valist(format, arguments);
    va_end(arguments);
    return qc_defects_add(defects, kind_name, x, y, detail);
}

int qc_whole_percent(double share)
{
    return (int)lround(100 * fmax(share, 0));
}

void qc_note_contrast(QcDiagnosis *diagnosis, double contrast)
{
    diagnosis->worst_contrast = fmax(diagnosis->worst_contrast, fabs(contrast));
}

void qc_explain_line(QcDiagnosis *diagnosis, const QcAxis *axis, int line)
{
    for (int k = 0; k < axis->length; k++)
        diagnosis->explained[line * axis->across + k * axis->along] = TRUE;
}

QcAxis qc_axis(QcSize size, gboolean rows)
{
    if (rows)
        return (QcAxis){ QC_TERM("Row"), TRUE, size.height, size.width, 1, size.width };
    return (QcAxis){ QC_TERM("Column"), FALSE, size.width, size.height, size.width, 1 };
}

enum { SKIPPED = 64 };

QC_VECTORISED static gboolean has_suspect(const float *luminance, const guint8 *flags, float low)
{
    int any = 0;
    for (int i = 0; i < SKIPPED; i++)
        any |= (luminance[i] < low) | flags[i];
    return any;
}

static void list_suspects(QcDiagnosis *diagnosis)
{
    const QcPixelLight *light = diagnosis->light;
    /* The neighbours of a darker pixel may be a sixth brighter than the panel's typical pixel. */
    float low = fmin(diagnosis->panel->dark_pixel * 1.17, 0.97) * light->level;
    for (int i = 0, area = qc_size_area(light->size); i < area; i++) {
        while (i % SKIPPED == 0 && i + SKIPPED < area &&
               !has_suspect(light->luminance + i, light->flags + i, low))
            i += SKIPPED;
        if (G_UNLIKELY(light->luminance[i] < low) && !diagnosis->explained[i])
            g_array_append_val(diagnosis->dim, i);
        if (G_UNLIKELY(light->flags[i]) && !diagnosis->explained[i])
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

void qc_mean_colour(const QcDiagnosis *diagnosis, QcColourZone rows, double rgb[3])
{
    const QcPixelLight *light = diagnosis->light;
    int first = rows.top * light->size.width;
    for (int c = 0; c < 3; c++) {
        const float *plane =
            light->rgb ? light->rgb + c * qc_size_area(light->size) : light->reading;
        rgb[c] = c > 0 && !light->rgb ? rgb[0]
                                      : mean_of_working(plane + first, diagnosis->explained + first,
                                                        rows.height * light->size.width);
    }
}

void qc_diagnosis_init(QcDiagnosis *diagnosis, const QcPixelLight *light, const guint8 *hidden,
                       QcAnalysis *analysis)
{
    int area = qc_size_area(light->size);
    *diagnosis = (QcDiagnosis){
        .panel = &analysis->panel,
        .light = light,
        .defects = analysis->defects,
        .explained = g_new0(guint8, area),
        .dim = g_array_new(FALSE, FALSE, sizeof(int)),
        .flagged = g_array_new(FALSE, FALSE, sizeof(int)),
        .patches = g_array_new(FALSE, FALSE, sizeof(QcDarkPatch)),
        .faint_patches = g_array_new(FALSE, FALSE, sizeof(QcPatch)),
        .in_faint_patch = g_new0(guint8, area),
    };
    for (int i = 0; hidden && i < area; i++)
        diagnosis->explained[i] = hidden[i] != 0;
    list_suspects(diagnosis);
}

void qc_diagnosis_clear(QcDiagnosis *diagnosis)
{
    g_free(diagnosis->explained);
    g_array_unref(diagnosis->dim);
    g_array_unref(diagnosis->flagged);
    g_array_unref(diagnosis->patches);
    g_array_unref(diagnosis->faint_patches);
    g_free(diagnosis->in_faint_patch);
    g_free(diagnosis->line_gains);
}
