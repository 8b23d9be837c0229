/* Clusters of dim pixels, and burn-in: patches that differ from what lies right around them.
 *
 * Steps between squares of 3 by 3 pixels show where to look. The patch is then outlined at half of
 * its depth, and its contrast is held against one limit that falls as its area grows. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <math.h>

enum {
    BOX = 3,
    LEAST_PIXELS = 7,
    LARGE_PIXELS = 25,
    RING = 3,
    SOFT_REACH = 6,
    TILE = 8,
    MOST_LOOKS = 48
};
/* Standard deviations that chance does not reach anywhere on a panel. */
#define SURE 5.5F

typedef struct {
    QcDiagnosis *diagnosis;
    QcSize size;
    float
        *pixels; /* shares of a lit pixel, with each line's own gain taken off; 0 where explained */
    float *boxes;  /* their means, each at its square's top left; 0 where too few count */
    float *steps;  /* the larger step within four squares, at the top left of those */
    float spread;  /* of single pixels */
    guint8 *rings; /* of the patch in hand: 1 inside, and one more for each pixel outwards */
    int *members;
    float *values;
} Patches;

QC_VECTORISED static int even_out(const Patches *patches, float *restrict pixels,
                                  float *restrict weights)
{
    const QcDiagnosis *diagnosis = patches->diagnosis;
    const float *luminance = diagnosis->light->luminance,
                *columns = diagnosis->line_gains + patches->size.height;
    const guint8 *explained = diagnosis->explained;
    int left_out = 0;
    for (int y = 0, width = patches->size.width; y < patches->size.height; y++) {
        float row = diagnosis->light->level * diagnosis->line_gains[y];
        for (int x = 0, i = y * width; x < width; x++) {
            float share = luminance[i + x] / (row * columns[x]);
            weights[i + x] = 1 - explained[i + x];
            pixels[i + x] = weights[i + x] * MAX(share, 0.01F);
            left_out += explained[i + x];
        }
    }
    return left_out;
}

static void measure_boxes(Patches *patches)
{
    int area = qc_size_area(patches->size),
        left_out = even_out(patches, patches->pixels, patches->values);
    qc_plane_box_sums(patches->size, patches->pixels, BOX, patches->boxes);
    if (left_out == 0) {
        qc_scale(patches->boxes, 1.0F / (BOX * BOX), area);
        return;
    }
    float *counts = patches->steps;
    qc_plane_box_sums(patches->size, patches->values, BOX, counts);
    for (int i = 0; i < area; i++)
        patches->boxes[i] = 2 * counts[i] > BOX * BOX ? patches->boxes[i] / counts[i] : 0;
}

/* Returns the largest. */
QC_VECTORISED static float measure_steps(const Patches *patches, float *restrict steps)
{
    int width = patches->size.width, area = qc_size_area(patches->size), below = BOX * width;
    const float *boxes = patches->boxes;
    float most = 0;
    memset(steps, 0, area * sizeof *steps);
    for (int i = 0; i < area - below - BOX; i++) {
        float a = boxes[i], b = boxes[i + BOX], c = boxes[i + below], d = boxes[i + below + BOX];
        float across = fabsf(a + c - b - d), down = fabsf(a + b - c - d), step = MAX(across, down);
        float upper = MIN(a, b), lower = MIN(c, d),
              share = 2 * step / (a + b + c + d + step + 1e-6F);
        steps[i] = MIN(upper, lower) > 0 ? share : 0;
        most = MAX(most, steps[i]);
    }
    return most;
}

/* From the differences of diagonal neighbours, of which half lie within 0.954 sigma. */
static float measure_spread(const Patches *patches)
{
    enum { SAMPLES = 256 };
    int apart = patches->size.width + 1, count = 0;
    for (guint32 k = 0; k < SAMPLES; k++) {
        const float *pixel =
            patches->pixels +
            ((guint64)(k * 0x9E3779B9U) * (qc_size_area(patches->size) - apart) >> 32);
        if (MIN(pixel[0], pixel[apart]) > 0.5F)
            patches->values[count++] = fabsf(pixel[0] - pixel[apart]);
    }
    return qc_quantile(patches->values, count, 0.5) / 0.954F;
}

/* The square about a pixel, moved inside at the panel's edges. */
static float box_about(const Patches *patches, int x, int y)
{
    return patches->boxes[CLAMP(y - 1, 0, patches->size.height - BOX) * patches->size.width +
                          CLAMP(x - 1, 0, patches->size.width - BOX)];
}

/* Takes off the slope and the vignetting, so that one level outlines a wide patch. */
static void flatten(Patches *patches)
{
    QcSize size = patches->size, tiles = { MAX(size.width / TILE, 2), MAX(size.height / TILE, 2) };
    g_autofree float *means = g_new(float, 2 * qc_size_area(tiles));
    float *surface = means + qc_size_area(tiles);
    for (int i = 0; i < qc_size_area(tiles); i++) {
        float box = box_about(patches, (2 * (i % tiles.width) + 1) * size.width / (2 * tiles.width),
                              (2 * (i / tiles.width) + 1) * size.height / (2 * tiles.height));
        means[i] = box > 0 ? box : NAN;
    }
    qc_plane_fit_surface(tiles, means, 0.025F, surface);
    for (int i = 0; i < qc_size_area(tiles); i++)
        surface[i] = 1 / fmaxf(surface[i], 0.1F);
    qc_plane_shade(size, patches->pixels, tiles, surface);
    qc_plane_shade(size, patches->boxes, tiles, surface);
}

/* Lists the pixels joined to @seed whose squares lie beyond @half, and then RING more around them.
 */
static int outline(Patches *patches, int seed, float half, float sign)
{
    int width = patches->size.width, height = patches->size.height, count = 1;
    memset(patches->rings, 0, qc_size_area(patches->size));
    patches->members[0] = seed;
    patches->rings[seed] = 1;
    for (int around = 0; around <= 1; around++) {
        for (int next = 0; next < count && patches->rings[patches->members[next]] <= RING; next++) {
            int from = patches->members[next];
            for (int k = 0; k < 9; k++) {
                int x = from % width + k % 3 - 1, y = from / width + k / 3 - 1, i = y * width + x;
                if (x < 0 || y < 0 || x >= width || y >= height || patches->rings[i])
                    continue;
                float box = box_about(patches, x, y);
                if (around || (box > 0 && sign * (box - half) > 0)) {
                    patches->rings[i] = patches->rings[from] + around;
                    patches->members[count++] = i;
                }
            }
        }
    }
    return count;
}

static gboolean is_inside(const Patches *patches, int index, float half, float sign)
{
    return patches->rings[index] <= 2 && sign * (patches->pixels[index] - half) > 0;
}

/* Gathers the values of the working pixels inside the patch, or of those around it. */
static int gather(const Patches *patches, int members, float half, float sign, gboolean inside)
{
    int count = 0;
    for (const int *index = patches->members; index < patches->members + members; index++)
        if (patches->pixels[*index] > 0 && is_inside(patches, *index, half, sign) == inside)
            patches->values[count++] = patches->pixels[*index];
    return count;
}

static QcPatch describe(const Patches *patches, int members, float half, float sign)
{
    QcPatch patch = { .left = G_MAXINT, .top = G_MAXINT };
    double sum_x = 0, sum_y = 0;
    for (const int *index = patches->members; index < patches->members + members; index++) {
        int x = *index % patches->size.width, y = *index / patches->size.width;
        if (patches->pixels[*index] <= 0 || !is_inside(patches, *index, half, sign))
            continue;
        patch.pixels++;
        sum_x += x, sum_y += y;
        patch.left = MIN(patch.left, x), patch.right = MAX(patch.right, x);
        patch.top = MIN(patch.top, y), patch.bottom = MAX(patch.bottom, y);
    }
    patch.x = lround(sum_x / MAX(patch.pixels, 1));
    patch.y = lround(sum_y / MAX(patch.pixels, 1));
    float inside = qc_quantile(patches->values, gather(patches, members, half, sign, TRUE), 0.5);
    int count = gather(patches, members, half, sign, FALSE);
    patch.contrast =
        count >= LEAST_PIXELS ? inside / qc_quantile(patches->values, count, 0.5) - 1 : 0;
    return patch;
}

/* What is left of scan bands is thin, lies flat on the first or last line, or crosses the whole
 * panel. */
static gboolean may_be_band(const Patches *patches, const QcPatch *patch)
{
    gboolean upright = patches->diagnosis->light->bands_upright;
    QcAxis axis = qc_axis(patches->size, !upright);
    int first = upright ? patch->left : patch->top, last = upright ? patch->right : patch->bottom;
    int length = 1 + (upright ? patch->bottom - patch->top : patch->right - patch->left);
    gboolean wedge = (first == 0 || last == axis.count - 1) && 2 * patch->pixels < 9 * length &&
                     length > 4 * (last - first + 1);
    return wedge || 2 * patch->pixels < 5 * length || 10 * length > 9 * axis.length;
}

/* From the limit for 3 by 3 pixels to that for burn-in, by the inverse of the patch's width. */
static float limit_for(const Patches *patches, const QcPatch *patch)
{
    const QcPanelSpec *panel = patches->diagnosis->panel;
    float small = 1 - panel->dim_cluster,
          large = patch->contrast < 0 ? fmin(panel->burn_in, small) : panel->burn_in;
    float part =
        (BOX / sqrtf(patch->pixels) - BOX / sqrtf(LARGE_PIXELS)) / (1 - BOX / sqrtf(LARGE_PIXELS));
    float limit = large + CLAMP(part, 0, 1) * (fmaxf(small, large) - large);
    int width = patch->right - patch->left + 1;
    if (2 * patch->pixels < 5 * width && width > 2 * (patch->bottom - patch->top + 1))
        limit = fmax(limit, 1.4 * panel->line_contrast);
    if (may_be_band(patches, patch))
        limit = fmax(limit, 1.3 * patches->diagnosis->light->bands);
    return fmaxf(limit, SURE * 1.25F * patches->spread / sqrtf(patch->pixels));
}

static gboolean is_known(const Patches *patches, int x, int y)
{
    const GArray *found = patches->diagnosis->faint_patches;
    for (guint k = 0; k < found->len; k++)
        if (qc_patch_is_near(&g_array_index(found, QcPatch, k), x, y))
            return TRUE;
    return FALSE;
}

/* @seed is a pixel whose square is @depth against @around. A @soft patch has no edge to measure. */
static void look_at(Patches *patches, int seed, float depth, float around, gboolean soft)
{
    QcDiagnosis *diagnosis = patches->diagnosis;
    float sign = depth > around ? 1 : -1, half = (depth + around) / 2;
    int members = outline(patches, seed, half, sign),
        count = gather(patches, members, half, sign, TRUE);
    /* Squares blur a patch that is thinner than they are. */
    half = (qc_quantile(patches->values, count, sign > 0 ? 0.7 : 0.3) + around) / 2;
    QcPatch patch = describe(patches, members, half, sign);
    if (soft)
        patch.contrast = fminf(patch.contrast, depth / around - 1);
    gboolean found =
        patch.pixels >= LEAST_PIXELS && fabsf(patch.contrast) > limit_for(patches, &patch);
    if (found && !is_known(patches, patch.x, patch.y))
        g_array_append_val(diagnosis->faint_patches, patch);
    else if (patch.pixels >= LEAST_PIXELS && diagnosis->light->bands == 0)
        qc_note_contrast(diagnosis, patch.contrast);
    for (int k = 0, width = patches->size.width; k < members; k++) {
        int index = patches->members[k], corner = index - (BOX - 1) * (width + 1);
        if (found && 1 + patch.contrast > 0.9 * diagnosis->panel->dark_pixel &&
            patches->rings[index] <= 2)
            diagnosis->in_faint_patch[index] = TRUE;
        /* A patch that is not one may have run into another, whose steps must stay. */
        if (corner >= 0 && (found || (abs(index % width - seed % width) <= BOX &&
                                      abs(index / width - seed / width) <= BOX)))
            patches->steps[corner] = 0;
    }
}

/* The darker side's contrast across an edge that runs on for a dozen pixels from the four squares
 * at
 * @corner, and has more of the same behind it on both sides; or 0. @across and @along are steps. */
static float long_edge(const Patches *patches, int corner, QcSize across, QcSize along)
{
    int x = corner % patches->size.width + 1, y = corner / patches->size.width + 1;
    float best = 0;
    for (int start = -2; start <= 0; start++) {
        float sides[4] = { 0 };
        for (int k = 0; k < 16; k++) {
            int out = BOX * (k % 4 - 1), on = BOX * (start + k / 4);
            float box = box_about(patches, x + out * across.width + on * along.width,
                                  y + out * across.height + on * along.height);
            sides[k % 4] += box > 0 ? box : NAN;
        }
        float near = sides[1] / sides[2], far = sides[0] / sides[3];
        if ((far - 1) / (near - 1) > 0.8F && (far - 1) / (near - 1) < 1.6F)
            best = fminf(best, fminf(near, 1 / near) - 1);
    }
    return best;
}

/* A patch that fills much of the panel bends the surface that it is outlined against. */
static void look_at_edge(Patches *patches, int corner, int x, int y)
{
    QcDiagnosis *diagnosis = patches->diagnosis;
    float upright = long_edge(patches, corner, (QcSize){ 1, 0 }, (QcSize){ 0, 1 });
    float level = long_edge(patches, corner, (QcSize){ 0, 1 }, (QcSize){ 1, 0 });
    float *like_band = diagnosis->light->bands_upright ? &upright : &level;
    *like_band = -*like_band > 1.3 * diagnosis->light->bands ? *like_band : 0;
    float contrast = fminf(upright, level);
    if (diagnosis->faint_patches->len > 0 ||
        -contrast < fmax(1.1 * diagnosis->panel->burn_in, 1.6F * patches->spread))
        return;
    QcPatch patch = { x, y, 0, 0, 0, patches->size.width, patches->size.height, contrast };
    g_array_append_val(diagnosis->faint_patches, patch);
}

/* Of the four squares, the one furthest from the panel's level lies on the patch. Returns the
 * index of its middle. */
static int look_at_step(Patches *patches, int corner)
{
    int width = patches->size.width, x = 0, y = 0;
    float depth = 1, sum = 0, least = G_MAXFLOAT, most = 0;
    patches->steps[corner] = 0;
    for (int k = 0; k < (BOX + 1) * (BOX + 1); k++) {
        int column = corner % width + k % (BOX + 1) + 1, row = corner / width + k / (BOX + 1) + 1;
        float box = box_about(patches, column, row);
        if (box > 0 && fabsf(box - 1) >= fabsf(depth - 1))
            depth = box, x = column, y = row;
        if (k % (BOX + 1) % BOX == 0 && k / (BOX + 1) % BOX == 0)
            sum += box, least = fminf(least, box), most = fmaxf(most, box);
    }
    /* The other side is the two of them that are least like it. */
    float around = ((sum - least - most) / 2 + (depth < sum / 4 ? most : least)) / 2;
    around = depth < sum / 4 ? fmaxf(around, fminf(most, 1)) : fminf(around, fmaxf(least, 1));
    if (!is_known(patches, x, y))
        look_at(patches, y * width + x, depth, around, FALSE);
    return y * width + x;
}

static float surroundings(const Patches *patches, int x, int y)
{
    float boxes[9];
    int count = 0;
    for (int k = 0; k < 9; k++) {
        int column = x + (k % 3 - 1) * SOFT_REACH, row = y + (k / 3 - 1) * SOFT_REACH;
        if (k != 4 && column >= -2 && row >= -2 && column < patches->size.width + 2 &&
            row < patches->size.height + 2)
            count += (boxes[count] = box_about(patches, column, row)) > 0;
    }
    return qc_quantile(boxes, count, 0.5);
}

/* The square that is darkest against those some way around it, if it is past the limit; or -1. */
static int find_soft_cluster(const Patches *patches)
{
    float limit = fmin(patches->diagnosis->panel->dim_cluster, 1 - SURE * patches->spread / BOX);
    float *boxes = patches->boxes, least = limit;
    int width = patches->size.width, found = -1;
    for (int i = 0, area = qc_size_area(patches->size); i < area; i++) {
        if (G_LIKELY(boxes[i] > 1.04F * limit || boxes[i] <= 0) ||
            is_known(patches, i % width + 1, i / width + 1))
            continue;
        float share = boxes[i] / surroundings(patches, i % width + 1, i / width + 1);
        if (share < least) {
            least = share;
            found = i + width + 1;
        }
    }
    return found;
}

static int largest_step(const Patches *patches, float least)
{
    int area = qc_size_area(patches->size), found = -1;
    for (int i = -1; (i = qc_next_above(patches->steps, i, area, least)) < area; found = i)
        least = patches->steps[i];
    return found;
}

void qc_find_faint_patches(QcDiagnosis *diagnosis)
{
    QcSize size = diagnosis->light->size;
    int area = qc_size_area(size), at;
    g_autofree float *memory = g_new(float, 4 * area);
    g_autofree guint8 *rings = g_new(guint8, area);
    g_autofree int *members = g_new(int, area);
    Patches patches = { diagnosis,
                        size,
                        memory,
                        memory + area,
                        memory + 2 * area,
                        .rings = rings,
                        .members = members,
                        .values = memory + 3 * area };
    measure_boxes(&patches);
    patches.spread = measure_spread(&patches);
    float steepest = measure_steps(&patches, patches.steps);
    /* A step between two pairs of squares has a third of a pixel's spread. */
    float least = fmax(0.55 * fmin(diagnosis->panel->burn_in, 1 - diagnosis->panel->dim_cluster),
                       1.2F * patches.spread);
    qc_note_contrast(diagnosis, diagnosis->light->bands > 0 ? fminf(steepest, least) : steepest);
    if (steepest < least)
        return;
    flatten(&patches);
    int corners[MOST_LOOKS], seeds[MOST_LOOKS], looks = 0;
    for (; looks < MOST_LOOKS && (corners[looks] = largest_step(&patches, least)) >= 0; looks++)
        seeds[looks] = look_at_step(&patches, corners[looks]);
    for (int look = 0; look < looks; look++)
        look_at_edge(&patches, corners[look], seeds[look] % size.width, seeds[look] / size.width);
    for (guint known = G_MAXUINT;
         known != diagnosis->faint_patches->len && (at = find_soft_cluster(&patches)) >= 0;) {
        int x = at % size.width, y = at / size.width;
        known = diagnosis->faint_patches->len;
        look_at(&patches, at, box_about(&patches, x, y), surroundings(&patches, x, y), TRUE);
    }
}

gboolean qc_patch_is_near(const QcPatch *patch, int x, int y)
{
    return x >= patch->left - 2 && x <= patch->right + 2 && y >= patch->top - 2 &&
           y <= patch->bottom + 2;
}

/* A deep patch has been named already, as a blotch or by its pixels. One that is barely past its
 * limit may be a part of a slope that has failed. */
void qc_report_faint_patches(QcDiagnosis *diagnosis, double uniformity)
{
    GArray *defects = diagnosis->defects;
    for (guint k = 0, before = defects->len; k < diagnosis->faint_patches->len; k++) {
        const QcPatch *patch = &g_array_index(diagnosis->faint_patches, QcPatch, k);
        gboolean named = uniformity < diagnosis->panel->uniformity &&
                         fabsf(patch->contrast) < 1.3 * diagnosis->panel->burn_in,
                 deep = 1 + patch->contrast < diagnosis->panel->dark_pixel;
        for (guint d = 0; d < before; d++) {
            const QcDefect *defect = &g_array_index(defects, QcDefect, d);
            named |= MIN(defect->x, defect->y) >= 0 &&
                     qc_patch_is_near(patch, defect->x, defect->y) &&
                     (deep || g_str_equal(defect->kind_name, "non_uniform"));
        }
        if (!named && patch->pixels == 0)
            qc_report(defects, "non_uniform", patch->x, patch->y,
                      "The light drops by %d %% across a sharp edge here.",
                      qc_whole_percent(-patch->contrast))
                ->contrast = patch->contrast;
        else if (!named)
            qc_report(defects, "non_uniform", patch->x, patch->y,
                      "About %d pixels here give %d %% of the light of those around them.",
                      patch->pixels, qc_whole_percent(1 + patch->contrast))
                ->contrast = patch->contrast;
    }
}
