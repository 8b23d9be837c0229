/* Defects of single pixels and small groups. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <math.h>

/* The spread of good pixels and the camera's noise together stay under this. */
#define NOTABLE 0.18F

gboolean qc_is_lone_dark_pixel(const QcDiagnosis *diagnosis, int index)
{
    static const int steps[4][2] = { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 } };
    const QcPixelLight *light = diagnosis->light;
    int width = light->size.width;
    /* The least step keeps noise among dead or dim pixels from looking like contrast. */
    float own = MAX(light->luminance[index], 0);
    float bright = fmax(own / diagnosis->panel->dark_pixel, own + 0.15F * light->level);
    for (int k = 0; k < 4; k++) {
        int x = index % width + steps[k][0], y = index / width + steps[k][1];
        if (x >= 0 && y >= 0 && x < width && y < light->size.height &&
            light->luminance[y * width + x] <= bright)
            return FALSE;
    }
    return TRUE;
}

static guint8 *mask_of_unexplained(const QcDiagnosis *diagnosis, const GArray *pixels)
{
    guint8 *mask = g_new0(guint8, qc_size_area(diagnosis->light->size));
    for (guint k = 0; k < pixels->len; k++) {
        int index = g_array_index(pixels, int, k);
        mask[index] = !diagnosis->explained[index];
    }
    return mask;
}

void qc_find_shorted_pixels(QcDiagnosis *diagnosis)
{
    const QcPixelLight *light = diagnosis->light;
    g_autofree guint8 *mask = mask_of_unexplained(diagnosis, diagnosis->flagged);
    g_autofree int *members = g_new(int, qc_size_area(light->size));
    for (guint k = 0; k < diagnosis->flagged->len; k++) {
        int worst = g_array_index(diagnosis->flagged, int, k);
        if (!mask[worst])
            continue;
        int count = qc_mask_take_patch(light->size, mask, worst, members);
        for (int member = 0; member < count; member++) {
            diagnosis->explained[members[member]] = TRUE;
            if (light->glow[members[member]] > light->glow[worst])
                worst = members[member];
        }
        int x = worst % light->size.width, y = worst / light->size.width;
        if (count > 1)
            qc_report(diagnosis->defects, "pixel_short", x, y,
                      "%d neighbouring pixels do not switch with the patterns.", count);
        else if (light->flags[worst] & QC_PIXEL_GLOWS)
            qc_report(diagnosis->defects, "pixel_short", x, y,
                      "The pixel gives %d %% of its light when off.",
                      qc_whole_percent(light->glow[worst]));
        else
            qc_report(diagnosis->defects, "pixel_short", x, y,
                      "The pixel lights only together with its neighbours.");
        g_array_index(diagnosis->defects, QcDefect, diagnosis->defects->len - 1).contrast =
            light->flags[worst] & QC_PIXEL_GLOWS ? light->glow[worst] : -1;
    }
}

float qc_share_of_neighbours(const QcPixelLight *light, const guint8 *explained, int index)
{
    int width = light->size.width, x = index % width, y = index / width, count = 0;
    float values[25];
    for (int row = MAX(y - 2, 0); row <= MIN(y + 2, light->size.height - 1); row++) {
        for (int i = row * width + MAX(x - 2, 0); i <= row * width + MIN(x + 2, width - 1); i++)
            if (i != index && !(explained && explained[i]))
                values[count++] = light->luminance[i];
    }
    float median = qc_quantile(values, count, 0.5);
    return light->luminance[index] / (median > 0.25F * light->level ? median : light->level);
}

static void report_bright(QcDiagnosis *diagnosis, const int *members, int count)
{
    const QcPixelLight *light = diagnosis->light;
    int worst = members[0];
    for (int k = 0; k < count; k++) {
        diagnosis->explained[members[k]] = TRUE;
        worst = light->luminance[members[k]] > light->luminance[worst] ? members[k] : worst;
    }
    float share = qc_share_of_neighbours(light, diagnosis->explained, worst);
    qc_report(diagnosis->defects, "pixel_short", worst % light->size.width,
              worst / light->size.width, "The pixel gives %d %% of its neighbours' light.",
              qc_whole_percent(share))
        ->contrast = share - 1;
}

void qc_find_bright_pixels(QcDiagnosis *diagnosis)
{
    const QcPixelLight *light = diagnosis->light;
    int area = qc_size_area(light->size);
    float floor = light->level * fmin(1 + NOTABLE, 0.85 * diagnosis->panel->bright_pixel);
    g_autoptr(GArray) bright = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = -1; (i = qc_next_above(light->luminance, i, area, floor)) < area;) {
        float share =
            diagnosis->explained[i] ? 0 : qc_share_of_neighbours(light, diagnosis->explained, i);
        if (share > 1 + NOTABLE)
            qc_note_contrast(diagnosis, share - 1);
        if (share > diagnosis->panel->bright_pixel &&
            light->luminance[i] > 0.8 * diagnosis->panel->bright_pixel * light->level)
            g_array_append_val(bright, i);
    }
    g_autofree guint8 *mask = mask_of_unexplained(diagnosis, bright);
    g_autofree int *members = g_new(int, bright->len);
    for (guint k = 0; k < bright->len; k++) {
        int index = g_array_index(bright, int, k);
        if (mask[index])
            report_bright(diagnosis, members,
                          qc_mask_take_patch(light->size, mask, index, members));
    }
}

static void judge_dim_patch(QcDiagnosis *diagnosis, const int *members, int count)
{
    const QcPixelLight *light = diagnosis->light;
    int width = light->size.width, dark = 0, deep = 0, dead = 0;
    double sum_x = 0, sum_y = 0, sum = 0;
    float limit = diagnosis->panel->dark_pixel;
    for (int k = 0; k < count; k++) {
        deep += light->luminance[members[k]] < limit * light->level;
        dead += light->luminance[members[k]] < 0.25F * light->level;
    }
    gboolean few = count < (int)diagnosis->panel->line_pixels || deep <= 2;
    for (int k = 0; k < count; k++) {
        int index = members[k], x = index % width, y = index / width;
        float share = qc_share_of_neighbours(light, diagnosis->explained, index);
        if (share < 1 - NOTABLE)
            qc_note_contrast(diagnosis, share - 1);
        if (share >= limit ||
            (diagnosis->in_faint_patch[index] && !qc_is_lone_dark_pixel(diagnosis, index)))
            continue;
        if (few || qc_is_lone_dark_pixel(diagnosis, index)) {
            qc_report(diagnosis->defects, "darker_pixel", x, y,
                      "The pixel gives %d %% of its neighbours' light.", qc_whole_percent(share))
                ->contrast = fmaxf(share, 0) - 1;
            diagnosis->explained[index] = TRUE;
            continue;
        }
        dark++;
        sum_x += x;
        sum_y += y;
        sum += light->luminance[index] / light->level;
    }
    if (dark == 0)
        return;
    QcDarkPatch patch = { lround(sum_x / dark), lround(sum_y / dark), MAX(dark, deep), sum / dark };
    g_array_append_val(diagnosis->patches, patch);
    /* A small clump of dead pixels is not a blotch, even if it pulls its zone under the limit. */
    int zone = diagnosis->panel->zone_pixels * diagnosis->panel->zone_pixels;
    if (dead * 5 >= deep * 4 && deep <= zone / 4)
        for (int k = 0; k < count; k++)
            diagnosis->explained[members[k]] |= light->luminance[members[k]] < limit * light->level;
}

void qc_find_dark_pixels(QcDiagnosis *diagnosis)
{
    QcSize size = diagnosis->light->size;
    g_autofree guint8 *mask = mask_of_unexplained(diagnosis, diagnosis->dim);
    g_autofree int *members = g_new(int, qc_size_area(size));
    for (guint k = 0; k < diagnosis->dim->len; k++) {
        int index = g_array_index(diagnosis->dim, int, k);
        if (mask[index])
            judge_dim_patch(diagnosis, members, qc_mask_take_patch(size, mask, index, members));
    }
}
