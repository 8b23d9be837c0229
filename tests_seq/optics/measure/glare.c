#include "tests_seq/optics/measure/glare.h"

#include <math.h>

#include "tests_seq/optics/measure/hot_sites.h"
#include "tests_seq/optics/measure/lit_share.h"
#include "tests_seq/optics/refusal.h"

/* Shares of a lit pixel. Steady light above MOST_GLARE is taken to be the panel's own. */
#define MOST_GLARE 0.6F
#define FAINTEST_LEAK 0.04F
enum { MOST_DAZZLED = 25 };

/* The leading channel over the luminance: 1 for white glass, more for blue. */
QC_VECTORISED static float measure_tint(const QcReadings *readings)
{
    float sums[3] = { 0 };
    for (int c = 0, area = qc_size_area(readings->size); readings->rgb && c < 3; c++) {
        float sum = 0;
        for (int i = 0; i < area; i++)
            sum += readings->rgb[c * area + i];
        sums[c] = sum;
    }
    float luminance = qc_luminance(sums);
    return luminance > 0 ? MAX(sums[0], MAX(sums[1], sums[2])) / luminance : 1;
}

/* Glare is too strong where a wide area is bright in all_off although its pixels respond, or is
 * brighter than the panel can be. */
QC_VECTORISED static int count_dazzled(const QcReadings *readings, const float *glare, float most)
{
    const float *off = readings->planes[QC_PATTERN_ALL_OFF],
                *on = readings->planes[QC_PATTERN_ALL_ON];
    float responding = 0.7F * readings->level;
    int dazzled = 0;
    for (int i = 0, area = qc_size_area(readings->size); i < area; i++) {
        float light = MIN(glare[i], off[i]);
        dazzled += ((light > most) & (on[i] > responding)) | (light > 2.5F * most);
    }
    return dazzled;
}

/* Glare that reaches only the outermost two lines is too thin for the median to know it, but it
 * goes on beyond the panel. */
static void add_glare_from_outside(const QcReadings *readings, float *glare)
{
    enum { OUT = 2 };
    const QcImage *picture = readings->pictures->frames[QC_PATTERN_ALL_OFF][0];
    const float *off = readings->planes[QC_PATTERN_ALL_OFF];
    int width = readings->size.width, height = readings->size.height, top = readings->top;
    const struct {
        int x, y;
        QcSize size;
        int first, along, inwards;
    } sides[] = {
        { 0, top - OUT, { width, 1 }, 0, 1, width },
        { 0, top + height - 1 + OUT, { width, 1 }, (height - 1) * width, 1, -width },
        { -OUT, top, { 1, height }, 0, width, 1 },
        { width - 1 + OUT, top, { 1, height }, width - 1, width, -1 },
    };
    for (gsize s = 0; s < G_N_ELEMENTS(sides); s++) {
        int length = qc_size_area(sides[s].size);
        gboolean any = FALSE;
        for (int k = 0, i = sides[s].first; k < length; k++, i += sides[s].along)
            any |= off[i] - glare[i] > FAINTEST_LEAK * readings->level;
        if (!any)
            continue;
        g_autoptr(QcSampler) sampler =
            qc_sampler_new(&readings->poses.grids[QC_PATTERN_ALL_OFF], sides[s].x, sides[s].y,
                           sides[s].size, picture);
        g_autofree float *outside = g_new0(float, length);
        qc_sampler_add(sampler, picture, 1, outside, NULL);
        for (int k = 0; k < 2 * length; k++) {
            int i = sides[s].first + k / 2 * sides[s].along + k % 2 * sides[s].inwards;
            /* Its edge may slant. */
            float beside = MAX(outside[MAX(k / 2 - 1, 0)], outside[MIN(k / 2 + 1, length - 1)]);
            glare[i] = MAX(glare[i], MIN(off[i], MAX(outside[k / 2], beside)));
        }
    }
}

/* What a pixel adds less than its neighbours when it is lit. One picture's noise is too much for
 * that, where the light is poor, so all that have it lit are averaged. */
static float lacking_light(const QcReadings *readings, const float *around, int index)
{
    float sum = around[index] - readings->planes[QC_PATTERN_ALL_ON][index], count = 1;
    for (int pattern = QC_PATTERN_CHECKER; pattern < QC_PATTERN_COUNT; pattern++) {
        float share = qc_share_in_line(readings, pattern, index);
        sum += isnan(share) ? 0 : (1 - share) * around[index];
        count += !isnan(share);
    }
    return sum / count;
}

/* Four standard deviations of that, for good pixels that vary by 2 %. */
static float sure_lack(const QcReadings *readings)
{
    float spread = hypotf(0.02F, 0.65F * readings->noise);
    return CLAMP(4 * spread, 0.1F, 0.15F) * readings->level;
}

/* Light is the pixel's own if it stands alone, if the pixel has that much less to add when it is
 * lit, or if it is more than glare can be. A corner of a patch of glare is none of these. */
static gboolean is_own_light(const QcReadings *readings, const float *around, float excess,
                             float beyond_glare, int index)
{
    const float *off = readings->planes[QC_PATTERN_ALL_OFF];
    float on = readings->planes[QC_PATTERN_ALL_ON][index], level = readings->level;
    return excess > beyond_glare || on < 0.2F * level ||
           lacking_light(readings, around, index) > MAX(excess / 2, sure_lack(readings)) ||
           off[index] - qc_plane_ring_high(readings->size, off, index) > 0.5F * excess;
}

/* A pixel that glows right beside an edge of glare looks like a part of it. But glare leaves a
 * pixel all of its light to add, and a glow does not. What it lacks also makes up for a glow that
 * reads low because all_off lies a little apart. */
static void find_glows_beside_glare(const QcReadings *readings, const float *around, float *excess,
                                    float *leak)
{
    const float *off = readings->planes[QC_PATTERN_ALL_OFF],
                *on = readings->planes[QC_PATTERN_ALL_ON];
    int width = readings->size.width, area = qc_size_area(readings->size);
    float least = sure_lack(readings);
    for (int i = -1; (i = qc_next_above(off, i, area, 0.7F * least)) < area;) {
        if (around[i] - on[i] < 0.7F * least || (leak[i] > 0 && !readings->poses.moved))
            continue;
        float lacking = lacking_light(readings, around, i);
        if (lacking < least || lacking > 0.33F * readings->level)
            continue;
        float beside = MIN(off[i - (i % width > 0)], off[i + (i % width < width - 1)]);
        float over = MIN(off[i >= width ? i - width : i], off[i + width < area ? i + width : i]);
        float step = off[i] - MIN(beside, over);
        if (step > (readings->poses.moved ? 0.5F : 0.7F) * lacking && step < 1.3F * lacking)
            excess[i] = leak[i] = MAX(leak[i], MAX(step, (step + lacking) / 2));
    }
}

gboolean qc_separate_glare(const QcReadings *readings, const QcBlur *blur, const float *around,
                           double panel_level, float *excess, float *leak, GError **error)
{
    int area = qc_size_area(readings->size);
    const float *off = readings->planes[QC_PATTERN_ALL_OFF];
    float *glare = leak, tint = measure_tint(readings), level = readings->level;
    float other_colour = readings->panel->split_row > 0 ? 2 * panel_level : 0;
    float most = MOST_GLARE * MAX(level * tint, other_colour);
    qc_plane_median(readings->size, off, glare);
    if (count_dazzled(readings, glare, most) > MOST_DAZZLED)
        return qc_refuse_glare(error);
    add_glare_from_outside(readings, glare);
    qc_clamp(glare, area, 0, most);
    memcpy(excess, off, area * sizeof *off);
    qc_add_scaled(excess, glare, -1, area);
    qc_discount_hot_sites(readings->off_sampler, readings->pictures, off, level, excess);
    qc_blur_undo(blur, excess);
    memset(leak, 0, area * sizeof *leak);
    float beyond_glare = 0.55F * MAX(level * MAX(1, tint / 2), other_colour);
    for (int i = -1; (i = qc_next_above(excess, i, area, FAINTEST_LEAK * level)) < area;)
        if (is_own_light(readings, around, excess[i], beyond_glare, i))
            leak[i] = excess[i];
    find_glows_beside_glare(readings, around, excess, leak);
    return TRUE;
}
