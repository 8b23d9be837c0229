/* A unit that fails is diagnosed again without the pixels that marks on the glass cover. What is
 * still found is the unit's own. If nothing is, the pictures cannot tell. */
#include "tests_seq/optics/defects/dirt.h"

#include <math.h>

#include "tests_seq/optics/defects/diagnose.h"
#include "tests_seq/optics/defects/diagnosis.h"
#include "tests_seq/optics/glass/find_marks.h"
#include "tests_seq/optics/glass/shadow_fit.h"

/* Over its neighbours. Dirt only takes light away, so a pixel under it has no cause to have this.
 */
#define BRIGHT_PIXEL 1.15
/* Of a mark's peak. A pixel with less of it on its middle keeps most of its light. */
#define THIN_COVER 0.3F

typedef struct {
    const QcPixelLight *light;
    const QcMarkPicture *mark;
    QcShadowScene scene;
    float peak;
} Shadow;

/* How much of the mark lies on a pixel's middle, as a share of its peak. */
static float cover_of(const Shadow *shadow, int x, int y)
{
    QcPoint at = qc_grid_map(&shadow->scene.poses->grids[QC_PATTERN_ALL_ON], x, y);
    return qc_mark_light_at(shadow->mark, lround(at.x), lround(at.y)) / shadow->peak;
}

/* Whether neighbours that have as much of the mark on them are as bright. */
static gboolean is_like_neighbours(const Shadow *shadow, int x, int y)
{
    const QcPixelLight *light = shadow->light;
    int width = light->size.width, alike = 0;
    float cover = cover_of(shadow, x, y), own = light->luminance[y * width + x];
    for (int row = MAX(y - 1, 0); row <= MIN(y + 1, light->size.height - 1); row++)
        for (int column = MAX(x - 1, 0); column <= MIN(x + 1, width - 1); column++)
            alike += own < BRIGHT_PIXEL * light->luminance[row * width + column] &&
                     cover_of(shadow, column, row) > cover - THIN_COVER / 2;
    /* The pixel itself is one of them. In another pose than all_on's the mark tells less. */
    return alike > (shadow->scene.poses->moved ? 6 : 2) &&
           (!shadow->scene.poses->moved || cover_of(shadow, x, y) > 0.8F);
}

/* The contrast of a pixel that may be too bright, or glow, under the mark; or NAN. */
static float hidden_contrast(const Shadow *shadow, int x, int y)
{
    const QcPixelLight *light = shadow->light;
    const QcPanelSpec *panel = shadow->scene.panel;
    int index = y * light->size.width + x;
    float share = qc_share_of_neighbours(light, NULL, index);
    if (light->glow[index] > 0.08F && light->off_glow[index] > panel->glow_pixel * share)
        return light->off_glow[index];
    if (share - 1 >= (BRIGHT_PIXEL - 1) * (panel->bright_pixel - 1) / 0.6)
        return share - 1;
    gboolean clear = !shadow->scene.poses->moved && cover_of(shadow, x, y) < THIN_COVER;
    return !clear && !is_like_neighbours(shadow, x, y) &&
                   qc_shadow_may_hide_excess(&shadow->scene, shadow->mark, x, y)
               ? share - 1
               : NAN;
}

/* Dirt dims a pixel that is too bright, or that glows, to within the limit. Reports the first. */
static void find_hidden_pixel(Shadow *shadow, GArray *defects)
{
    const QcMarkPicture *mark = shadow->mark;
    QcSize size = shadow->light->size;
    QcPoint least = { size.width, size.height }, most = { -1, -1 };
    for (int corner = 0; corner < 4; corner++) {
        QcPoint at = qc_grid_locate(&shadow->scene.poses->grids[QC_PATTERN_ALL_ON],
                                    (QcPoint){ mark->left + (corner & 1) * mark->size.width,
                                               mark->top + (corner >> 1) * mark->size.height });
        least = (QcPoint){ fmin(least.x, at.x), fmin(least.y, at.y) };
        most = (QcPoint){ fmax(most.x, at.x), fmax(most.y, at.y) };
    }
    for (int i = 0; i < qc_size_area(mark->size); i++)
        shadow->peak = MAX(shadow->peak, mark->light[i]);
    for (int y = fmax(least.y, 0); y <= fmin(most.y + 0.5, size.height - 1); y++) {
        for (int x = fmax(least.x, 0); x <= fmin(most.x + 0.5, size.width - 1); x++) {
            if (shadow->scene.cover[y * size.width + x] != QC_COVER_UNDER)
                continue;
            float contrast = hidden_contrast(shadow, x, y);
            if (isnan(contrast))
                continue;
            qc_report(defects, "pixel_short", x, y,
                      "A mark on the glass may hide a pixel that gives too much light.")
                ->contrast = contrast;
            return;
        }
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
    g_autoptr(QcGlassFindings) found =
        qc_find_glass_marks(&analysis->panel, pictures, marker, poses, error);
    if (!found)
        return FALSE;
    analysis->glass = g_array_ref(found->marks);
    for (guint k = 0; k < found->pictures->len && analysis->defects->len == 0; k++)
        find_hidden_pixel(&(Shadow){ light,
                                     &g_array_index(found->pictures, QcMarkPicture, k),
                                     { &analysis->panel, pictures, poses, found->cover } },
                          analysis->defects);
    if (found->marks->len == 0 || analysis->defects->len == 0)
        return TRUE;
    QcAnalysis uncovered = *analysis;
    uncovered.defects = qc_defects_new();
    uncovered.uniformity = NAN;
    qc_diagnose(light, found->cover, &uncovered);
    if (uncovered.defects->len == 0) {
        g_array_unref(uncovered.defects);
        analysis->dirt = QC_DIRT_SEEN;
    } else {
        g_array_unref(analysis->defects);
        *analysis = uncovered;
    }
    return TRUE;
}
