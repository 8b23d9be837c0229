#include "tests_seq/optics/glass/find_marks.h"

#include <math.h>

#include "tests_seq/optics/glass/backdrop.h"
#include "tests_seq/optics/refusal.h"

/* Display pixels. A mark is followed this far beyond the lit area, and shades this far around. */
#define OUTSIDE 4.0
#define SHADOW 1.4
/* Of the threshold: what still belongs to a mark once it is found. */
#define FRINGE 0.6F
enum {
    CHUNK = 64,
    JPEG_BLOCK = 64,
    RIPPLE_PIXELS = 12,
    RIPPLE_REACH = 4,
    LEAST_PIXELS = 3,
    BORDER = 2,
    BRIGHTEST_BACKDROP = 235,
    SIGMA_PIXELS = 32
};

typedef struct {
    guint first, count; /* among the members */
    float sign;
} Patch;

typedef struct {
    const QcPanelSpec *panel;
    const QcGrid *grid;
    const QcBackdrop *backdrop;
    QcQuad searched, followed;
    QcSize size;     /* of the box that the backdrop covers in the picture */
    guint8 *taken;   /* a bit for each camera pixel of it */
    GArray *members; /* of QcPixel */
    GArray *patches; /* of Patch */
} Finder;

/* What lies beyond the lit area may be a frame or a board, and look nothing like the glass. */
static gboolean is_quiet_outside(const Finder *finder)
{
    enum { POINTS = 12 };
    const QcBackdrop *backdrop = finder->backdrop;
    QcQuad ring =
        qc_grid_quad(finder->grid, finder->panel->width, finder->panel->height, OUTSIDE / 2);
    for (int side = 0; side < 4; side++) {
        QcPoint from = ring.corners[side], to = ring.corners[(side + 1) % 4];
        int loud = 0;
        for (int k = 0; k < POINTS; k++) {
            int x =
                CLAMP(from.x + (to.x - from.x) * (k + 0.5) / POINTS, 0, backdrop->glass->width - 1);
            int y = CLAMP(from.y + (to.y - from.y) * (k + 0.5) / POINTS, 0,
                          backdrop->glass->height - 1);
            loud +=
                fabsf(qc_backdrop_departure(backdrop, x, y).codes) > FRINGE * backdrop->threshold;
        }
        if (loud > POINTS / 2)
            return FALSE;
    }
    return TRUE;
}

static gboolean is_in_box(const Finder *finder, QcPixel at)
{
    int x = at.x - finder->backdrop->left, y = at.y - finder->backdrop->top;
    return x >= 0 && y >= 0 && x < finder->size.width && y < finder->size.height;
}

static gsize place_in_box(const Finder *finder, QcPixel at)
{
    return (gsize)(at.y - finder->backdrop->top) * finder->size.width + at.x -
           finder->backdrop->left;
}

static inline gboolean is_member(const Finder *finder, QcPixel at)
{
    gsize place = place_in_box(finder, at);
    return is_in_box(finder, at) && finder->taken[place / 8] >> place % 8 & 1;
}

static gboolean is_inner(const Finder *finder, QcPixel at)
{
    return is_member(finder, (QcPixel){ at.x - 1, at.y }) &&
           is_member(finder, (QcPixel){ at.x + 1, at.y }) &&
           is_member(finder, (QcPixel){ at.x, at.y - 1 }) &&
           is_member(finder, (QcPixel){ at.x, at.y + 1 });
}

static void add_member(Finder *finder, QcPixel at)
{
    gsize place = place_in_box(finder, at);
    finder->taken[place / 8] |= 1U << place % 8;
    g_array_append_val(finder->members, at);
}

/* A faint patch with no outline is a sheen that the backdrop could not follow. */
static gboolean has_outline(const Finder *finder, const Patch *patch)
{
    enum { SAMPLES = 48 };
    const QcBackdrop *backdrop = finder->backdrop;
    int reach = 1.5 * qc_grid_pitch(finder->grid), steep = 0, count = MIN(patch->count, SAMPLES);
    float sum = 0;
    for (int k = 0; k < count; k++) {
        QcPixel at =
            g_array_index(finder->members, QcPixel, patch->first + (gsize)k * patch->count / count);
        float own = patch->sign * qc_backdrop_departure(backdrop, at.x, at.y).codes, least = own;
        for (int way = 0; way < 4 && own < 2 * backdrop->threshold; way++) {
            QcPixel out = { at.x + reach * ((way == 0) - (way == 1)),
                            at.y + reach * ((way == 2) - (way == 3)) };
            if (is_in_box(finder, out) &&
                qc_quad_holds(&finder->searched, (QcPoint){ out.x, out.y }))
                least =
                    fminf(least, patch->sign * qc_backdrop_departure(backdrop, out.x, out.y).codes);
        }
        steep += own - least > 0.75F * backdrop->threshold;
        sum += own;
    }
    return sum > 1.5F * count * backdrop->threshold || 3 * steep > count;
}

/* Most of a wide patch lies far from its outline, so that is looked at by itself. */
static gboolean has_steep_rim(const Finder *finder, const Patch *patch)
{
    enum { SAMPLES = 600, LEAST_ON_RIM = 8 };
    int reach = qc_grid_pitch(finder->grid), on_rim = 0, steep = 0;
    for (guint k = 0; patch->count > SAMPLES && k < patch->count; k += patch->count / SAMPLES) {
        QcPixel at = g_array_index(finder->members, QcPixel, patch->first + k);
        float least = G_MAXFLOAT, most = 0;
        gboolean counted = !is_inner(finder, at);
        for (int way = 0; way < 4 && counted; way++) {
            QcPixel out = { at.x + reach * ((way == 0) - (way == 1)),
                            at.y + reach * ((way == 2) - (way == 3)) };
            counted = is_in_box(finder, out) &&
                      qc_quad_holds(&finder->searched, (QcPoint){ out.x, out.y });
            out = counted ? out : at;
            float codes = patch->sign * qc_backdrop_departure(finder->backdrop, out.x, out.y).codes;
            least = MIN(least, codes);
            most = MAX(most, codes);
        }
        on_rim += counted;
        steep += counted && most - least > finder->backdrop->threshold;
    }
    return on_rim >= LEAST_ON_RIM && 2 * steep > on_rim;
}

/* JPEG leaves ripples of both signs around a hot site, even where the site itself has been mended.
 */
static gboolean is_ripple(const Finder *finder, const Patch *patch, QcPixel seed, float peak)
{
    const QcBackdrop *backdrop = finder->backdrop;
    if (patch->count > JPEG_BLOCK)
        return peak < backdrop->threshold;
    if (patch->count > RIPPLE_PIXELS && peak > 2 * backdrop->threshold)
        return FALSE;
    float opposite = 0;
    for (int y = seed.y - RIPPLE_REACH; y <= seed.y + RIPPLE_REACH; y++)
        for (int x = seed.x - RIPPLE_REACH; x <= seed.x + RIPPLE_REACH; x++)
            if (is_in_box(finder, (QcPixel){ x, y }))
                opposite =
                    fmaxf(opposite, -patch->sign * qc_backdrop_departure(backdrop, x, y).codes);
    return (patch->count <= RIPPLE_PIXELS && opposite > fmaxf(backdrop->threshold / 2, peak / 4)) ||
           peak < 0.7F * backdrop->threshold + qc_backdrop_ripple(backdrop, seed.x, seed.y);
}

/* Most marks lie within a display pixel or two below their first camera pixel. */
static void prefetch_mark(const Finder *finder, QcPixel seed)
{
    int pitch = qc_grid_pitch(finder->grid);
    for (int y = seed.y - pitch / 3; y < seed.y + 3 * pitch / 2; y++) {
        for (int x = seed.x - pitch; x <= seed.x + pitch; x += pitch) {
            gsize index = qc_index_near(finder->backdrop->glass, (QcPoint){ x, y });
            qc_prefetch(finder->backdrop->glass, index);
            qc_prefetch(finder->backdrop->off, index);
        }
    }
}

/* The lens spreads a mark over the camera pixels around its strongest. Noise stays in a few. */
static gboolean is_noise(const Finder *finder, const Patch *patch, QcPixel strongest)
{
    float sum = 0;
    for (int k = 0; k < 9 && patch->count <= JPEG_BLOCK; k++) {
        QcPixel at = { strongest.x + k % 3 - 1, strongest.y + k / 3 - 1 };
        at = is_in_box(finder, at) ? at : strongest;
        sum += patch->sign * qc_backdrop_departure(finder->backdrop, at.x, at.y).codes;
    }
    return patch->count <= JPEG_BLOCK && sum < 9 * 0.75F * finder->backdrop->threshold;
}

static void follow(Finder *finder, QcPixel seed, float sign)
{
    GArray *members = finder->members;
    Patch patch = { members->len, 0, sign };
    /* The glass is often darker beyond the lit area. */
    const QcQuad *bounds = sign > 0 ? &finder->followed : &finder->searched;
    float peak = 0;
    QcPixel strongest = seed;
    prefetch_mark(finder, seed);
    add_member(finder, seed);
    for (guint next = patch.first; next < members->len; next++) {
        QcPixel from = g_array_index(members, QcPixel, next);
        for (int k = 0; k < 9; k++) {
            QcPixel at = { from.x + k % 3 - 1, from.y + k / 3 - 1 };
            if (!is_in_box(finder, at) || is_member(finder, at) ||
                !qc_quad_holds(bounds, (QcPoint){ at.x, at.y }))
                continue;
            float codes = sign * qc_backdrop_departure(finder->backdrop, at.x, at.y).codes;
            strongest = codes > peak ? at : strongest;
            peak = MAX(peak, codes);
            if (codes > FRINGE * finder->backdrop->threshold)
                add_member(finder, at);
        }
    }
    patch.count = members->len - patch.first;
    if (patch.count >= LEAST_PIXELS && !is_noise(finder, &patch, strongest) &&
        (has_outline(finder, &patch) || has_steep_rim(finder, &patch)) &&
        !is_ripple(finder, &patch, seed, peak))
        g_array_append_val(finder->patches, patch);
}

/* The first byte from @first on that lies outside its bounds, or @end. Asks for the bytes that lie
 * @ahead of those that it passes. */
QC_VECTORISED static int next_outlier(const guint8 *codes, const guint8 *low, const guint8 *high,
                                      int first, int end, gsize ahead)
{
    for (; first + CHUNK <= end; first += CHUNK) {
        guint8 outside = 0;
        __builtin_prefetch(codes + first + ahead, 0, 2);
        for (int k = first; k < first + CHUNK; k++)
            outside |= (guint8)(MAX(codes[k], high[k]) - high[k]) |
                       (guint8)(low[k] - MIN(codes[k], low[k]));
        if (outside)
            break;
    }
    while (first < end && codes[first] >= low[first] && codes[first] <= high[first])
        first++;
    return first;
}

/* For each byte of a picture's row that runs through this @row of tiles. */
static void set_bounds(const Finder *finder, int row, guint8 *low, guint8 *high)
{
    const QcBackdrop *backdrop = finder->backdrop;
    int channels = backdrop->glass->channels, span = backdrop->tile * channels;
    for (int column = 0; column < backdrop->columns; column++, low += span, high += span) {
        for (int c = 0; c < channels; c++) {
            float code = backdrop->codes[row * backdrop->columns + column] + backdrop->tints[c];
            low[c] = CLAMP(code - backdrop->threshold, 0, 255);
            high[c] = CLAMP(code + backdrop->threshold, 0, 255);
        }
        for (int filled = channels; filled < span; filled *= 2) {
            memcpy(low + filled, low, MIN(filled, span - filled));
            memcpy(high + filled, high, MIN(filled, span - filled));
        }
    }
}

static void search_row(Finder *finder, int y, int step, const guint8 *low, const guint8 *high)
{
    const QcBackdrop *backdrop = finder->backdrop;
    const QcImage *glass = backdrop->glass;
    double from = finder->size.width, to = 0;
    for (int k = 0; k < 4; k++) {
        QcPoint a = finder->searched.corners[k], b = finder->searched.corners[(k + 1) % 4];
        if ((a.y <= y) == (b.y <= y))
            continue;
        double x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y) - backdrop->left;
        from = MIN(from, MAX(x + 1, 0));
        to = MAX(to, MIN(x + 1, finder->size.width));
    }
    int channels = glass->channels, end = (int)to * channels;
    const guint8 *codes = glass->pixels + ((gsize)y * glass->width + backdrop->left) * channels;
    gsize ahead = y + step < (int)glass->height ? (gsize)step * glass->width * channels : 0;
    for (int x = from;
         x < (int)to &&
         (x = next_outlier(codes, low, high, x * channels, end, ahead) / channels) < (int)to;
         x++) {
        QcPixel at = { backdrop->left + x, y };
        float departure =
            is_member(finder, at) ? 0 : qc_backdrop_departure(backdrop, at.x, y).codes;
        if (fabsf(departure) > backdrop->threshold)
            follow(finder, at, copysignf(1, departure));
    }
}

/* Rows are skipped only where the camera is so fine that no mark falls between them. */
static void search(Finder *finder)
{
    const QcBackdrop *backdrop = finder->backdrop;
    int bytes = backdrop->columns * backdrop->tile * backdrop->glass->channels, bounded = -1;
    int step = MAX(1, (int)(qc_grid_pitch(finder->grid) / 3.7));
    g_autofree guint8 *low = g_new(guint8, 2 * bytes);
    for (int y = 0; y < finder->size.height; y += step) {
        if (y / backdrop->tile != bounded)
            set_bounds(finder, bounded = y / backdrop->tile, low, low + bytes);
        search_row(finder, backdrop->top + y, step, low, low + bytes);
    }
}

static void cover_pixels(const Finder *finder, const Patch *patch, guint8 *cover)
{
    int width = finder->panel->width, height = finder->panel->height;
    int stride = MAX(1, (int)(qc_grid_pitch(finder->grid) / 2));
    for (guint k = patch->first; k < patch->first + patch->count; k++) {
        QcPixel member = g_array_index(finder->members, QcPixel, k);
        if ((member.x % stride != 0 || member.y % stride != 0) && is_inner(finder, member))
            continue;
        QcPoint at = qc_grid_locate(finder->grid, (QcPoint){ member.x, member.y });
        for (int y = MAX(ceil(at.y - SHADOW), 0); y <= MIN(at.y + SHADOW, height - 1); y++) {
            for (int x = MAX(ceil(at.x - SHADOW), 0); x <= MIN(at.x + SHADOW, width - 1); x++) {
                guint8 how =
                    MAX(fabs(x - at.x), fabs(y - at.y)) < 0.5 ? QC_COVER_UNDER : QC_COVER_NEAR;
                cover[y * width + x] = MAX(cover[y * width + x], how);
            }
        }
    }
}

/* With a border, since half the height of a faint mark lies under the threshold. */
static QcMarkPicture cut_out(const Finder *finder, const Patch *patch)
{
    const QcPixel *members = &g_array_index(finder->members, QcPixel, patch->first);
    QcPixel least = members[0], most = members[0];
    for (guint k = 0; k < patch->count; k++) {
        least = (QcPixel){ MIN(least.x, members[k].x), MIN(least.y, members[k].y) };
        most = (QcPixel){ MAX(most.x, members[k].x), MAX(most.y, members[k].y) };
    }
    QcMarkPicture picture = { least.x - BORDER,
                              least.y - BORDER,
                              { most.x - least.x + 2 * BORDER + 1,
                                most.y - least.y + 2 * BORDER + 1 } };
    picture.light = g_new0(float, qc_size_area(picture.size));
    QcDeparture peak = { 1, 0 };
    for (guint k = 0; k < patch->count; k++) {
        int reach = is_inner(finder, members[k]) ? 0 : BORDER;
        for (int y = members[k].y - reach; y <= members[k].y + reach; y++) {
            for (int x = members[k].x - reach; x <= members[k].x + reach; x++) {
                float *light =
                    &picture.light[(y - picture.top) * picture.size.width + x - picture.left];
                if (*light > 0 || !is_in_box(finder, (QcPixel){ x, y }))
                    continue;
                QcDeparture departure = qc_backdrop_departure(finder->backdrop, x, y);
                *light = fmaxf(patch->sign * departure.light, 1e-9F);
                picture.clipped |= departure.clipped;
                peak = *light > fabsf(peak.light) ? departure : peak;
            }
        }
    }
    /* Towards a bright mark's peak the sRGB curve is about twice as steep as on the way up. */
    picture.noise =
        finder->backdrop->noise * (patch->sign > 0 ? 1.7F : 1) * peak.light / peak.codes;
    return picture;
}

static int most_pixels_first(gconstpointer a, gconstpointer b)
{
    guint first = ((const Patch *)a)->count, second = ((const Patch *)b)->count;
    return (first < second) - (first > second);
}

static int largest_first(gconstpointer a, gconstpointer b)
{
    const QcGlassMark *one = a, *other = b;
    double first = one->length_mm + one->width_mm, second = other->length_mm + other->width_mm;
    return (first < second) - (first > second);
}

static QcGlassFindings *measure_patches(const Finder *finder, const QcImage *marker,
                                        const QcImage *shown, const QcGrid *marker_grid)
{
    const QcPanelSpec *panel = finder->panel;
    QcGlassFindings *found = g_new(QcGlassFindings, 1);
    *found = (QcGlassFindings){ g_array_new(FALSE, FALSE, sizeof(QcGlassMark)),
                                g_array_new(FALSE, FALSE, sizeof(QcMarkPicture)),
                                g_new0(guint8, panel->width * panel->height) };
    int columns = panel->width / SIGMA_PIXELS + 1;
    g_autofree double *sigmas = g_new0(double, columns *(panel->height / SIGMA_PIXELS + 1));
    g_array_sort(finder->patches, most_pixels_first);
    for (guint k = 0; k < finder->patches->len; k++) {
        const Patch *patch = &g_array_index(finder->patches, Patch, k);
        QcMarkPicture picture = cut_out(finder, patch);
        QcPoint at =
            qc_grid_locate(finder->grid, (QcPoint){ picture.left + picture.size.width / 2.0,
                                                    picture.top + picture.size.height / 2.0 });
        double *sigma = &sigmas[(int)CLAMP(at.y, 0, panel->height) / SIGMA_PIXELS * columns +
                                (int)CLAMP(at.x, 0, panel->width) / SIGMA_PIXELS];
        if (*sigma == 0)
            *sigma = qc_measure_sigma(panel, marker, shown, marker_grid, at);
        picture.sigma = *sigma;
        QcGlassMark mark;
        if (!qc_mark_measure(&picture, panel, finder->grid, &mark)) {
            g_free(picture.light);
            continue;
        }
        if (found->marks->len < QC_MOST_GLASS_MARKS)
            g_array_append_val(found->marks, mark);
        g_array_append_val(found->pictures, picture);
        cover_pixels(finder, patch, found->cover);
    }
    g_array_sort(found->marks, largest_first);
    return found;
}

void qc_glass_findings_free(QcGlassFindings *findings)
{
    for (guint k = 0; k < findings->pictures->len; k++)
        g_free(g_array_index(findings->pictures, QcMarkPicture, k).light);
    g_array_unref(findings->pictures);
    g_array_unref(findings->marks);
    g_free(findings->cover);
    g_free(findings);
}

QcGlassFindings *qc_find_glass_marks(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcPoses *poses, GError **error)
{
    const QcImage *glass = pictures->glass;
    const QcGrid *grid = &poses->grids[QC_PATTERN_ALL_ON];
    QcSize size = { panel->width, panel->height };
    g_autoptr(QcBackdrop) backdrop =
        qc_backdrop_new(glass, pictures->frames[QC_PATTERN_ALL_OFF][0], grid, size, OUTSIDE);
    if (qc_plane_typical((QcSize){ backdrop->columns, backdrop->rows }, backdrop->codes, -1) >
        BRIGHTEST_BACKDROP) {
        qc_refuse_side_light(error);
        return NULL;
    }
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(QcPixel));
    g_autoptr(GArray) patches = g_array_new(FALSE, FALSE, sizeof(Patch));
    Finder finder = {
        panel,
        grid,
        backdrop,
        .size = { MIN(backdrop->columns * backdrop->tile, (int)glass->width - backdrop->left),
                  MIN(backdrop->rows * backdrop->tile, (int)glass->height - backdrop->top) },
        .members = members,
        .patches = patches
    };
    g_autofree guint8 *taken = finder.taken = g_new0(guint8, qc_size_area(finder.size) / 8 + 1);
    gboolean quiet = is_quiet_outside(&finder);
    finder.searched = qc_grid_quad(grid, size.width, size.height, quiet ? 0 : -0.5);
    finder.followed = qc_grid_quad(grid, size.width, size.height, quiet ? OUTSIDE : -0.5);
    search(&finder);
    return measure_patches(&finder, marker, pictures->frames[QC_PATTERN_MARKER][0],
                           &poses->grids[QC_PATTERN_MARKER]);
}
