/* A unit that fails is diagnosed again without the pixels that marks on the glass cover. What is
 * still found is the unit's own. If nothing is, the pictures cannot tell. */
#include "tests_seq/optics/defects/dirt.h"

#include <math.h>

#include "tests_seq/optics/defects/diagnose.h"
#include "tests_seq/optics/defects/diagnosis.h"
#include "tests_seq/optics/glass/find_marks.h"
#include "tests_seq/optics/measure/cell_light.h"

/* Over its neighbours. Dirt only takes light away, so a pixel under it has no cause to have this.
 */
#define BRIGHT_PIXEL 1.15
#define BRIGHT_PART 1.35
/* Under a spot of its own size. Elsewhere a webcam's noise would reach this. */
#define BRIGHT_FRINGE 1.2

/* The longest spot with its middle on this pixel, in mm; or 0. */
static double spot_on(const GArray *marks, int x, int y)
{
    double length = 0;
    for (guint k = 0; k < marks->len; k++) {
        const QcGlassMark *mark = &g_array_index(marks, QcGlassMark, k);
        if (mark->kind == QC_GLASS_SPOT && fmax(fabs(mark->x - x), fabs(mark->y - y)) < 0.55)
            length = fmax(length, mark->length_mm);
    }
    return length;
}

/* A spot that covers a whole pixel and halves its light looks like one that takes none. Only its
 * shadow on the pixels around tells them apart, and an outermost pixel has too few of those. */
static gboolean is_covered_on_rim(const QcAnalysis *analysis, int index)
{
    const QcPanelSpec *panel = &analysis->panel;
    guint x = index % panel->width, y = index / panel->width;
    return (x == 0 || y == 0 || x == panel->width - 1 || y == panel->height - 1) &&
           spot_on(analysis->glass, x, y) > 1e3 * panel->pitch_x_m;
}

/* A spot that shades the pixels around its middle shades that one more. */
static gboolean outshines_its_shadow(const QcPixelLight *light, const GArray *marks, int index)
{
    int width = light->size.width, x = index % width, y = index / width;
    gboolean middle = spot_on(marks, x, y) > 0;
    for (int k = 0; middle && k < 9; k++) {
        int column = x + k % 3 - 1, row = y + k / 3 - 1, other = row * width + column;
        if (column >= 0 && row >= 0 && column < width && row < light->size.height &&
            light->luminance[index] > 1.05F * light->luminance[other] &&
            qc_share_of_neighbours(light, NULL, other) < 0.9F)
            return TRUE;
    }
    return FALSE;
}

static double part_limit(const QcAnalysis *analysis, int index)
{
    const QcPanelSpec *panel = &analysis->panel;
    double spot = spot_on(analysis->glass, index % panel->width, index / panel->width);
    return spot > 0.8 * 1e3 * panel->pitch_x_m ? BRIGHT_FRINGE : BRIGHT_PART;
}

/* Dirt dims a pixel that is too bright, or that glows, to within the limit. */
static void find_masked_pixels(const QcPixelLight *light, const QcPictures *pictures,
                               const QcGrid *grid, const guint8 *cover, QcAnalysis *analysis)
{
    double allowed = (analysis->panel.bright_pixel - 1) / 0.6;
    for (int i = 0; i < qc_size_area(light->size); i++) {
        if (cover[i] != QC_COVER_UNDER)
            continue;
        float share = qc_share_of_neighbours(light, NULL, i);
        if (light->glow[i] > 0.08F && light->off_glow[i] > analysis->panel.glow_pixel * share)
            share = 1 + light->off_glow[i];
        else if (share - 1 < (BRIGHT_PIXEL - 1) * allowed && !is_covered_on_rim(analysis, i) &&
                 !outshines_its_shadow(light, analysis->glass, i) &&
                 qc_brightest_part(pictures, grid, light->size, i) - 1 <
                     (part_limit(analysis, i) - 1) * allowed)
            continue;
        qc_report(analysis->defects, "pixel_short", i % light->size.width, i / light->size.width,
                  "A mark on the glass may hide a pixel that gives too much light.")
            ->contrast = share - 1;
        return;
    }
}

gboolean qc_diagnose_through_dirt(const QcPixelLight *light, const QcPictures *pictures,
                                  const QcImage *marker, const QcPoses *poses, QcAnalysis *analysis,
                                  GError **error)
{
    guint shadows = qc_diagnose(light, NULL, analysis);
    if (!pictures->glass) {
        analysis->dirt =
            shadows > 0 && shadows == analysis->defects->len ? QC_DIRT_POSSIBLE : QC_DIRT_NONE;
        return TRUE;
    }
    g_autofree guint8 *cover = g_new(guint8, qc_size_area(light->size));
    analysis->glass = qc_find_glass_marks(&analysis->panel, pictures, marker, poses, cover, error);
    if (!analysis->glass)
        return FALSE;
    if (analysis->glass->len == 0)
        return TRUE;
    if (analysis->defects->len == 0)
        find_masked_pixels(light, pictures, &poses->grids[QC_PATTERN_ALL_ON], cover, analysis);
    if (analysis->defects->len == 0)
        return TRUE;
    QcAnalysis uncovered = *analysis;
    uncovered.defects = qc_defects_new();
    uncovered.uniformity = NAN;
    qc_diagnose(light, cover, &uncovered);
    if (uncovered.defects->len == 0) {
        g_array_unref(uncovered.defects);
        analysis->dirt = QC_DIRT_SEEN;
    } else {
        g_array_unref(analysis->defects);
        *analysis = uncovered;
    }
    return TRUE;
}
