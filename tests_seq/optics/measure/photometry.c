/* A reading is the pixel's own light, plus a share of its neighbours' (blur), plus a smooth share
 * of the whole panel's (halo), plus glare. The patterns measure each of the last three on the unit
 * itself: all_off the glare, the marker the blur, and the checkerboards' dark pixels the halo. */
#include "tests_seq/optics/measure/photometry.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"
#include "tests_seq/optics/measure/hot_sites.h"
#include "tests_seq/optics/measure/sampler.h"
#include "tests_seq/optics/refusal.h"

/* A Gaussian with a sigma of a quarter of the pitch gives about 0.06, and of 0.4 about 0.16. */
#define MOST_BLUR 0.16
/* Up to here only the peaks are lost, and a pixel at half its light still shows. */
#define MOST_CLIPPED_SHARE 0.1
#define LEAST_LEVEL 0.02
/* One reading's standard deviation. Five times this is the step down to a darker pixel. */
#define MOST_NOISE 0.06
/* Shares of a lit pixel. Steady light above MOST_GLARE is taken to be the panel's own. */
#define MOST_GLARE 0.6F
#define MOST_HALO 0.2F
#define WORKING 0.45F
/* Of a reading, one camera pixel off centre. The smallest spots at the coarsest pitch lose this. */
#define MOST_FALLOFF 0.35F

typedef struct {
    QcSize size;
    /* all_off as read; the others less all_off. */
    float *planes[QC_PATTERN_COUNT];
    float *around; /* what the lit neighbours give in all_on */
    float *halo;   /* with half of the pixels lit */
    float *leak;   /* the pixel's own light in all_off */
    float *scratch;
    float level;
    float tint; /* the leading channel over the luminance: 1 for white glass, more for blue */
    const QcSampler *sampler;
    const QcPictures *pictures;
} Work;
enum { WORK_PLANES = QC_PATTERN_COUNT + 4 };

QC_VECTORISED static void read_planes(const QcSampler *sampler, const QcPictures *pictures,
                                      Work *work, float *rgb)
{
    int area = qc_size_area(work->size);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        guint count = pictures->frame_count[pattern];
        float weight = (pattern == QC_PATTERN_ALL_OFF ? -1.0F : 1.0F) / count;
        for (guint frame = 0; frame < count; frame++)
            qc_sampler_add(sampler, pictures->frames[pattern][frame], weight, work->planes[pattern],
                           pattern <= QC_PATTERN_ALL_OFF ? rgb : NULL);
    }
    /* all_off was read with its sign turned, so that it left the colour planes as it came in. */
    float *off = work->planes[QC_PATTERN_ALL_OFF];
    for (int i = 0; i < area; i++)
        off[i] = -off[i];
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF)
            qc_add_scaled(work->planes[pattern], off, -1, area);
}

static float flat_response(const QcFlatField *flat, const QcImage *picture, guint32 index)
{
    guint column = index % picture->width, row = index / picture->width;
    float x = CLAMP((column + 0.5F) * flat->columns / picture->width - 0.5F, 0, flat->columns - 1);
    float y = CLAMP((row + 0.5F) * flat->rows / picture->height - 0.5F, 0, flat->rows - 1);
    guint left = x, top = y, right = MIN(left + 1, flat->columns - 1);
    const float *upper = flat->response + top * flat->columns;
    const float *lower = flat->response + MIN(top + 1, flat->rows - 1) * flat->columns;
    float above = upper[left] + (x - left) * (upper[right] - upper[left]);
    float below = lower[left] + (x - left) * (lower[right] - lower[left]);
    return fmaxf(above + (y - top) * (below - above), 0.01F);
}

QC_VECTORISED static void multiply(float *restrict plane, const float *restrict gains, int count)
{
    for (int i = 0; i < count; i++)
        plane[i] *= gains[i];
}

static void flatten(const QcSampler *sampler, const QcPictures *pictures, Work *work, float *rgb)
{
    int area = qc_size_area(work->size);
    float *gains = work->scratch;
    for (int i = 0; i < area; i++)
        gains[i] = 1 / flat_response(pictures->flat, pictures->frames[0][0], sampler->centres[i]);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        multiply(work->planes[pattern], gains, area);
    for (int c = 0; rgb && c < 3; c++)
        multiply(rgb + c * area, gains, area);
}

/* The share of a reading that is lost for each unit of the sampler's miss. Pixels a few apart are
 * compared, so that a blotch or slope has no part in it. */
QC_VECTORISED static float measure_falloff(const Work *work)
{
    enum { ACROSS = 5, DOWN = 4 };
    const float *on = work->planes[QC_PATTERN_ALL_ON], *misses = work->sampler->misses;
    int width = work->size.width, apart = DOWN * width + ACROSS;
    /* Where all pixels are missed alike the pictures say nothing, and this start keeps it at 0. */
    float loss = 0, spread = 1, level = work->level;
    for (int first = 0; first < (work->size.height - DOWN) * width; first += width) {
        for (int i = first; i < first + width - ACROSS; i++) {
            float step = (on[i] - on[i + apart]) / level, further = misses[i + apart] - misses[i];
            float counted = ((fabsf(step) < 0.2F) & (on[i] > level / 2)) ? further : 0;
            loss += counted * step;
            spread += counted * counted;
        }
    }
    return CLAMP(loss / spread, 0, MOST_FALLOFF);
}

/* Whole camera pixels miss a display pixel's centre, and so its peak, by an amount that beats
 * slowly across the panel. Left in, that moire would count against uniformity. */
QC_VECTORISED static void remove_moire(Work *work, float *rgb)
{
    const float *misses = work->sampler->misses, usual_miss = 1 / 6.0F;
    float falloff = measure_falloff(work), *restrict gains = work->scratch;
    int area = qc_size_area(work->size);
    for (int i = 0; i < area; i++)
        gains[i] = 1 / (1 - falloff * (misses[i] - usual_miss));
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF)
            multiply(work->planes[pattern], gains, area);
    for (int c = 0; rgb && c < 3; c++)
        multiply(rgb + c * area, gains, area);
}

QC_VECTORISED static float measure_tint(const QcPixelLight *light)
{
    float sums[3] = { 0 };
    for (int c = 0, area = qc_size_area(light->size); light->rgb && c < 3; c++) {
        float sum = 0;
        for (int i = 0; i < area; i++)
            sum += light->rgb[c * area + i];
        sums[c] = sum;
    }
    float luminance = qc_luminance(sums);
    return luminance > 0 ? MAX(sums[0], MAX(sums[1], sums[2])) / luminance : 1;
}

/* Fits the marker's readings to the pixel's own state, its neighbours' and a constant. The speckle
 * makes these independent. Gives the neighbours' shares, across and down. */
QC_VECTORISED static QcPoint measure_blur(const Work *work, const QcImage *marker)
{
    enum { OWN, ACROSS, DOWN, CONSTANT, TERMS, STEP = 3 };
    const float *on = work->planes[QC_PATTERN_ALL_ON], *read = work->planes[QC_PATTERN_MARKER];
    int width = work->size.width;
    float floor = work->level / 2;
    double normal[TERMS][TERMS] = { 0 }, sums[TERMS] = { 0 };
    for (int y = 1; y < work->size.height - 1; y++) {
        for (int i = y * width + 1 + y % STEP; i < (y + 1) * width - 1; i += STEP) {
            if (on[i] <= floor)
                continue;
#define LIT(index) (marker->pixels[index] & (on[index] > floor))
            float terms[TERMS] = { LIT(i), LIT(i - 1) + LIT(i + 1), LIT(i - width) + LIT(i + width),
                                   1 };
#undef LIT
            float share = read[i] / on[i];
            for (int row = 0; row < TERMS; row++) {
                sums[row] += terms[row] * share;
                for (int column = 0; column < TERMS; column++)
                    normal[row][column] += terms[row] * terms[column];
            }
        }
    }
    /* With every other line dead one direction has no neighbours, and follows the other. */
    normal[ACROSS][ACROSS] += 10;
    normal[DOWN][DOWN] += 10;
    normal[DOWN][ACROSS] -= 10;
    if (!qc_cholesky_factor(&normal[0][0], TERMS))
        return (QcPoint){ 0, 0 };
    qc_cholesky_solve(&normal[0][0], TERMS, sums);
    double own = fmax(sums[OWN], 0.05);
    return (QcPoint){ fmax(sums[ACROSS] / own, 0), fmax(sums[DOWN] / own, 0) };
}

/* Each pixel as read in the checkerboard that has it off. */
QC_VECTORISED static void gather_dark_checkers(const Work *work, float *restrict dark)
{
    const float *checker = work->planes[QC_PATTERN_CHECKER];
    const float *inverse = work->planes[QC_PATTERN_CHECKER_INVERSE];
    for (int y = 0, width = work->size.width; y < work->size.height; y++) {
        for (int x = 0, first = y * width; x < width; x++) {
            float even = inverse[first + x], odd = checker[first + x];
            dark[first + x] = (x + y) & 1 ? odd : even;
        }
    }
}

QC_VECTORISED static void clamp_plane(float *plane, int count, float least, float most)
{
    for (int i = 0; i < count; i++) {
        float raised = MAX(plane[i], least);
        plane[i] = MIN(raised, most);
    }
}

/* Light in all_off is glare if it is smooth, or if the pixel still adds its full light on top. */
QC_VECTORISED static void keep_own_light(const Work *work, float *restrict leak)
{
    const float *on = work->planes[QC_PATTERN_ALL_ON], *around = work->around;
    float level = work->level, beyond_glare = 0.55F * level * MAX(1, work->tint / 2);
    for (int i = 0, area = qc_size_area(work->size); i < area; i++) {
        int responds_less = (on[i] + leak[i] / 2 < around[i]) | (on[i] < 0.2F * level);
        int own = (leak[i] > 0.05F * level) & (responds_less | (leak[i] > beyond_glare));
        leak[i] = own ? leak[i] : 0;
    }
}

/* Glare is too strong where a wide area is bright in all_off although its pixels respond, or is
 * brighter than the panel can be. */
QC_VECTORISED static gboolean separate_glare(Work *work, QcPoint blur, GError **error)
{
    int area = qc_size_area(work->size), dazzled = 0;
    const float *off = work->planes[QC_PATTERN_ALL_OFF], *on = work->planes[QC_PATTERN_ALL_ON];
    float *glare = work->scratch, most = MOST_GLARE * work->level * work->tint,
          blinding = 2.5F * most;
    qc_plane_median(work->size, off, glare);
    for (int i = 0; i < area; i++)
        dazzled += ((MIN(glare[i], off[i]) > most) & (on[i] > 0.7F * work->level)) |
                   (MIN(glare[i], off[i]) > blinding);
    if (dazzled > 25)
        return qc_refuse_glare(error);
    clamp_plane(glare, area, 0, most);
    memcpy(work->leak, off, area * sizeof *off);
    qc_add_scaled(work->leak, glare, -1, area);
    qc_discount_hot_sites(work->sampler, work->pictures, off, work->level, work->leak);
    qc_plane_sharpen(work->size, work->leak, blur.x, blur.y);
    keep_own_light(work, work->leak);
    return TRUE;
}

QC_VECTORISED static void emit(const Work *work, float *restrict luminance, float *restrict glow,
                               guint8 *restrict flags, float stuck)
{
    const float *on = work->planes[QC_PATTERN_ALL_ON], *halo = work->halo, *leak = work->leak;
    float *restrict around = work->around;
    for (int i = 0, area = qc_size_area(work->size); i < area; i++) {
        around[i] -= 2 * halo[i];
        luminance[i] = on[i] - 2 * halo[i] + leak[i];
        glow[i] = leak[i] / around[i];
        flags[i] = glow[i] > stuck ? QC_PIXEL_STUCK | QC_PIXEL_GLOWS : 0;
    }
}

/* Scan bands and a row's load scale the whole row, so its own lit pixels give its scale. @lit is 1
 * or 0 for each pixel of the row that starts at index @first. */
QC_VECTORISED static float row_scale(const Work *work, const float *read, int first,
                                     const float *lit, const QcPixelLight *light)
{
    const float *halo = work->halo + first, *leak = work->leak + first,
                *luminance = light->luminance + first;
    float shown = 0, expected = 0, working = WORKING * light->level;
    for (int x = 0; x < work->size.width; x++) {
        float asked = lit[x], counted = luminance[x] > working ? asked : 0;
        shown += counted * (read[first + x] - halo[x] + leak[x]);
        expected += counted * luminance[x];
    }
    return expected > 4 * light->level ? 1 / CLAMP(shown / expected, 0.5F, 2) : 1;
}

/* Holds one row of a pattern against what it should show. @glow and @flags are that row's. */
QC_VECTORISED static void check_row(const Work *work, const float *read, int first,
                                    const float *lit, float stuck, const QcPixelLight *light,
                                    float *restrict glow, guint8 *restrict flags)
{
    const float *halo = work->halo + first, *leak = work->leak + first,
                *around = work->around + first;
    const float *luminance = light->luminance + first;
    float scale = row_scale(work, read, first, lit, light), working = WORKING * light->level;
    read += first;
    for (int x = 0, width = work->size.width; x < width; x++) {
        float own = (read[x] - halo[x]) * scale + leak[x], due = lit[x] * luminance[x];
        float share = (1 - lit[x]) * own / around[x], before = glow[x];
        int glows = share > stuck ? QC_PIXEL_GLOWS : 0;
        int too_dark = own < 0.25F * due ? QC_PIXEL_STAYS_DARK : 0;
        glow[x] = MAX(before, share);
        flags[x] |= glows | (due > working ? too_dark : 0);
    }
}

QC_VECTORISED static void check_patterns(const Work *work, const QcImage *marker, float stuck,
                                         const QcPixelLight *light)
{
    int width = work->size.width;
    g_autofree float *alternate = g_new(float, width + 1);
    g_autofree float *speckle = g_new(float, width);
    for (int x = 0; x <= width; x++)
        alternate[x] = x % 2 == 0;
    for (int y = 0, first = 0; y < work->size.height; y++, first += width) {
        for (int x = 0; x < width; x++)
            speckle[x] = marker->pixels[first + x] & 1;
        const float *lit[QC_PATTERN_COUNT] = {
            [QC_PATTERN_CHECKER] = alternate + y % 2,
            [QC_PATTERN_CHECKER_INVERSE] = alternate + 1 - y % 2,
            [QC_PATTERN_MARKER] = speckle,
        };
        for (int pattern = QC_PATTERN_CHECKER; pattern < QC_PATTERN_COUNT; pattern++)
            check_row(work, work->planes[pattern], first, lit[pattern], stuck, light,
                      light->glow + first, light->flags + first);
    }
}

/* The camera's noise, as a share of a lit pixel. A pixel's checker reading over its all_on reading
 * should be the same as for the pixel two along, whatever their own brightness. */
static double measure_noise(const Work *work)
{
    enum { PER_ROW = 8 };
    const float *on = work->planes[QC_PATTERN_ALL_ON], *checker = work->planes[QC_PATTERN_CHECKER];
    g_autofree float *steps = g_new(float, PER_ROW * work->size.height);
    int count = 0, width = work->size.width;
    for (int y = 0; y < work->size.height; y++) {
        for (int k = 0; k < PER_ROW; k++) {
            int i = y * width + (width - 4) * k / PER_ROW / 2 * 2 + y % 2;
            if (MIN(on[i], on[i + 2]) > work->level / 2 &&
                MIN(checker[i], checker[i + 2]) > work->level / 2)
                steps[count++] = fabsf(checker[i] / on[i] - checker[i + 2] / on[i + 2]);
        }
    }
    /* Four readings go into each step, and half of a normal spread lies within 0.674 sigma. */
    return qc_quantile(steps, count, 0.5) / (2 * 0.674);
}

static gboolean correct(Work *work, const QcImage *marker, float stuck, QcPixelLight *light,
                        GError **error)
{
    int area = qc_size_area(work->size);
    QcPoint blur = measure_blur(work, marker);
    light->blur = fmax(blur.x, blur.y);
    if (light->blur > MOST_BLUR)
        return qc_refuse_blurred(error);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF)
            qc_plane_sharpen(work->size, work->planes[pattern], blur.x, blur.y);
    work->level = qc_plane_typical(work->size, work->planes[QC_PATTERN_ALL_ON], work->level / 2);
    if (work->level < LEAST_LEVEL || measure_noise(work) > MOST_NOISE)
        return qc_refuse_dark(error);

    qc_plane_median(work->size, work->planes[QC_PATTERN_ALL_ON], work->around);

    gather_dark_checkers(work, work->scratch);
    qc_plane_median(work->size, work->scratch, work->halo);
    clamp_plane(work->halo, area, -MOST_HALO * work->level, MOST_HALO * work->level);
    if (!separate_glare(work, blur, error))
        return FALSE;
    /* Dead neighbours are no measure of a lit pixel. */
    clamp_plane(work->around, area, 0.8F * work->level, G_MAXFLOAT);
    emit(work, light->luminance, light->glow, light->flags, stuck);
    light->level = qc_plane_typical(work->size, light->luminance, 0.4F * work->level);
    check_patterns(work, marker, stuck, light);
    return TRUE;
}

QcPixelLight *qc_pixel_light_new(QcSize size, gboolean colour)
{
    int area = qc_size_area(size);
    QcPixelLight *light = g_new0(QcPixelLight, 1);
    light->size = size;
    light->luminance = g_new(float, area);
    light->glow = g_new(float, area);
    light->flags = g_new(guint8, area);
    light->reading = g_new(float, area);
    light->rgb = colour ? g_new0(float, 3 * area) : NULL;
    return light;
}

QcPixelLight *qc_pixel_light_measure(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcGrid *grid, double level,
                                     GError **error)
{
    QcSize size = { panel->width, panel->height };
    int area = qc_size_area(size);
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    g_autoptr(QcSampler) sampler = qc_sampler_new(grid, 0, 0, size, on);

    g_autoptr(QcPixelLight) light = qc_pixel_light_new(size, on->channels == 3);
    g_autofree float *memory = g_new0(float, WORK_PLANES *area);
    Work work = { size,
                  .around = memory,
                  .halo = memory + area,
                  .leak = memory + 2 * area,
                  .scratch = memory + 3 * area,
                  .sampler = sampler,
                  .pictures = pictures };
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        work.planes[pattern] = memory + (4 + pattern) * area;

    read_planes(sampler, pictures, &work, light->rgb);
    for (guint frame = 0; frame < pictures->frame_count[QC_PATTERN_ALL_ON]; frame++) {
        if (qc_sampler_clipped_share(sampler, pictures->frames[QC_PATTERN_ALL_ON][frame]) >
            MOST_CLIPPED_SHARE) {
            qc_refuse_clipped(error);
            return NULL;
        }
    }
    if (pictures->flat)
        flatten(sampler, pictures, &work, light->rgb);
    work.level = qc_plane_typical(size, work.planes[QC_PATTERN_ALL_ON], level / 2);
    if (work.level > 0)
        remove_moire(&work, light->rgb);
    memcpy(light->reading, work.planes[QC_PATTERN_ALL_ON], area * sizeof(float));
    work.tint = measure_tint(light);
    return correct(&work, marker, panel->stuck_pixel, light, error) ? g_steal_pointer(&light)
                                                                    : NULL;
}

void qc_pixel_light_free(QcPixelLight *light)
{
    g_free(light->luminance);
    g_free(light->glow);
    g_free(light->flags);
    g_free(light->reading);
    g_free(light->rgb);
    g_free(light);
}
