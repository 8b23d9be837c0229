#include "tests_seq/optics/measure/readings.h"

#include <math.h>

/* Up to here only the peaks are lost, and a pixel at half its light still shows. */
#define MOST_CLIPPED_SHARE 0.1
/* Of a reading, one camera pixel off centre. The smallest spots at the coarsest pitch lose this. */
#define MOST_FALLOFF 0.35F

static QcSampler *sampler_for(const QcReadings *readings, const QcGrid *grid)
{
    return qc_sampler_new(grid, 0, readings->top, readings->size, readings->pictures->frames[0][0]);
}

static void add_frames(const QcReadings *readings, const QcSampler *sampler, QcPattern pattern,
                       float sign, float *plane, float *rgb)
{
    guint count = readings->pictures->frame_count[pattern];
    for (guint frame = 0; frame < count; frame++)
        qc_sampler_add(sampler, readings->pictures->frames[pattern][frame], sign / count, plane,
                       rgb);
}

static gboolean is_clipped(const QcReadings *readings, const QcSampler *sampler, QcPattern pattern)
{
    double most = MOST_CLIPPED_SHARE * (pattern == QC_PATTERN_ALL_ON ? 1 : 2);
    for (guint frame = 0; frame < readings->pictures->frame_count[pattern]; frame++)
        if (qc_sampler_clipped_share(sampler, readings->pictures->frames[pattern][frame]) > most)
            return TRUE;
    return FALSE;
}

/* How strongly pixels and lines stand out in all_off, if it lies on this @grid. Glare does not
 * count, as it is never dark on both sides. It takes a look beyond the panel to know that. */
static double glow_energy(const QcReadings *readings, const QcGrid *grid, double level)
{
    enum { OUT = 1 };
    const QcImage *picture = readings->pictures->frames[QC_PATTERN_ALL_OFF][0];
    QcSize size = { readings->size.width + 2 * OUT, readings->size.height + 2 * OUT };
    g_autoptr(QcSampler) sampler = qc_sampler_new(grid, -OUT, readings->top - OUT, size, picture);
    g_autofree float *off = g_new0(float, qc_size_area(size));
    qc_sampler_add(sampler, picture, 1, off, NULL);
    double energy = 0;
    for (int y = OUT, down = OUT * size.width; y < size.height - OUT; y++) {
        for (int i = y * size.width + OUT; i < (y + 1) * size.width - OUT; i++) {
            float beside = MAX(off[i - OUT], off[i + OUT]),
                  over = MAX(off[i - down], off[i + down]);
            double excess = off[i] - MIN(beside, over) - 0.04 * level;
            /* The tip of a patch of glare looks like a short line, and a true line has many pixels.
             */
            double weight = off[i] - MAX(beside, over) > excess / 2 ? 1 : 0.25;
            energy += excess > 0 ? weight * excess * excess : 0;
        }
    }
    return energy;
}

/* all_off has nothing to be placed by but the pixels that glow in it, so it is read where those
 * stand out most. */
static void place_all_off(QcReadings *readings, double level)
{
    QcGrid start = readings->poses.grids[QC_PATTERN_ALL_OFF];
    QcPoint right, down;
    double best = 0;
    qc_grid_steps(&start, start.origin.x, start.origin.y, &right, &down);
    for (int step = 0; step < 9; step++) {
        int row = step / 3 - 1, column = step % 3 - 1;
        QcGrid grid = start;
        grid.terms[0] = qc_point_step(start.terms[0], right, down, column / 3.0, row / 3.0);
        double energy = glow_energy(readings, &grid, level);
        if (energy > best) {
            best = energy;
            readings->poses.grids[QC_PATTERN_ALL_OFF] = grid;
        }
    }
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

/* The share of a reading that is lost for each unit of the sampler's miss. Pixels a few apart are
 * compared, so that a blotch or slope has no part in it. */
QC_VECTORISED static float measure_falloff(const QcReadings *readings)
{
    enum { ACROSS = 5, DOWN = 4 };
    const float *on = readings->planes[QC_PATTERN_ALL_ON], *misses = readings->on_sampler->misses;
    int width = readings->size.width, apart = DOWN * width + ACROSS;
    /* Where all pixels are missed alike the pictures say nothing, and this start keeps it at 0. */
    float loss = 0, spread = 1, level = readings->level;
    for (int first = 0; first < (readings->size.height - DOWN) * width; first += width) {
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
QC_VECTORISED static void moire_gains(const QcSampler *sampler, float falloff,
                                      float *restrict gains)
{
    const float *misses = sampler->misses, usual_miss = 1 / 6.0F;
    for (int i = 0, area = qc_size_area(sampler->size); i < area; i++)
        gains[i] = 1 / (1 - falloff * (misses[i] - usual_miss));
}

static void apply_gains(QcReadings *readings, QcPattern pattern, const float *gains)
{
    int area = qc_size_area(readings->size);
    multiply(readings->planes[pattern], gains, area);
    for (int c = 0; pattern == QC_PATTERN_ALL_ON && readings->rgb && c < 3; c++)
        multiply(readings->rgb + c * area, gains, area);
}

static void flatten(QcReadings *readings)
{
    const QcPictures *pictures = readings->pictures;
    int area = qc_size_area(readings->size);
    g_autofree float *gains = g_new(float, area);
    for (int i = 0; i < area; i++)
        gains[i] = 1 / flat_response(pictures->flat, pictures->frames[0][0],
                                     readings->on_sampler->centres[i]);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        apply_gains(readings, pattern, gains);
}

/* Two colours differ too much in brightness for the survey's level to hold for either. */
static float find_level(const QcReadings *readings, double level)
{
    const float *on = readings->planes[QC_PATTERN_ALL_ON];
    if (readings->panel->split_row > 0)
        level = qc_plane_typical(readings->size, on, qc_plane_typical(readings->size, on, -1));
    return qc_plane_typical(readings->size, on, level / 2);
}

/* Hot sensor pixels and glare stay with the camera, so all_off is taken off where each picture is
 * read. */
static void read_planes(QcReadings *readings, const float *bands, double level)
{
    int area = qc_size_area(readings->size);
    float **planes = readings->planes, *off = planes[QC_PATTERN_ALL_OFF];
    QcSampler *own[QC_PATTERN_COUNT] = { NULL };
    add_frames(readings, readings->on_sampler, QC_PATTERN_ALL_OFF, -1, off, readings->rgb);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (pattern == QC_PATTERN_ALL_OFF)
            continue;
        if (readings->poses.moved && pattern != QC_PATTERN_ALL_ON) {
            own[pattern] = sampler_for(readings, &readings->poses.grids[pattern]);
            add_frames(readings, own[pattern], QC_PATTERN_ALL_OFF, -1, planes[pattern], NULL);
        } else {
            memcpy(planes[pattern], off, area * sizeof *off);
        }
        const QcSampler *sampler = own[pattern] ? own[pattern] : readings->on_sampler;
        add_frames(readings, sampler, pattern, 1, planes[pattern],
                   pattern == QC_PATTERN_ALL_ON ? readings->rgb : NULL);
        readings->clipped[pattern] = is_clipped(readings, sampler, pattern);
    }
    qc_scale(off, readings->poses.moved ? 0 : -1, area);
    if (readings->poses.moved)
        add_frames(readings, readings->off_sampler, QC_PATTERN_ALL_OFF, 1, off, NULL);
    if (readings->pictures->flat)
        flatten(readings);
    g_autofree float *gains = g_new(float, area);
    for (int i = 0; bands && i < area; i++)
        gains[i] = 1 / bands[readings->top * readings->size.width + i];
    if (bands)
        apply_gains(readings, QC_PATTERN_ALL_ON, gains);
    readings->level = find_level(readings, level);
    float falloff = readings->level > 0 ? measure_falloff(readings) : 0;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (own[pattern] || pattern == QC_PATTERN_ALL_ON)
            moire_gains(own[pattern] ? own[pattern] : readings->on_sampler, falloff, gains);
        if (pattern != QC_PATTERN_ALL_OFF)
            apply_gains(readings, pattern, gains);
        g_clear_pointer(&own[pattern], qc_sampler_free);
    }
}

QC_VECTORISED static void draw_patterns(const QcReadings *readings, const guint8 *marker,
                                        float *restrict checker, float *restrict inverse,
                                        float *restrict speckle)
{
    for (int y = 0, width = readings->size.width; y < readings->size.height; y++) {
        for (int x = 0, first = y * width, row = readings->top + y; x < width; x++) {
            inverse[first + x] = (x + row) & 1;
            checker[first + x] = ~(x + row) & 1;
            speckle[first + x] = marker[first + x] & 1;
        }
    }
}

QcReadings *qc_readings_take(const QcPanelSpec *panel, const QcPictures *pictures,
                             const QcImage *marker, const QcPoses *poses, QcColourZone zone,
                             const float *bands, double level)
{
    enum { LIT_PLANES = 3 };
    int area = panel->width * zone.height, colours = pictures->frames[0][0]->channels == 3 ? 3 : 0;
    float *memory = g_new(float, (QC_PATTERN_COUNT + colours + LIT_PLANES) * area);
    memset(memory, 0, sizeof *memory * (QC_PATTERN_COUNT + colours) * area);
    QcReadings *readings = g_new(QcReadings, 1);
    *readings = (QcReadings){ panel, pictures, *poses, zone.top, { panel->width, zone.height } };
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++, memory += area)
        readings->planes[pattern] = memory;
    readings->rgb = colours ? memory : NULL;
    for (int k = 0; k < LIT_PLANES; k++)
        readings->lit[QC_PATTERN_CHECKER + k] = memory + (colours + k) * area;
    draw_patterns(readings, marker->pixels + zone.top * panel->width,
                  readings->lit[QC_PATTERN_CHECKER], readings->lit[QC_PATTERN_CHECKER_INVERSE],
                  readings->lit[QC_PATTERN_MARKER]);
    readings->off_sampler = readings->on_sampler =
        sampler_for(readings, &poses->grids[QC_PATTERN_ALL_ON]);
    if (poses->moved) {
        place_all_off(readings, level);
        readings->off_sampler = sampler_for(readings, &readings->poses.grids[QC_PATTERN_ALL_OFF]);
    }
    read_planes(readings, bands, level);
    return readings;
}

QcReadings *qc_readings_transpose(const QcReadings *readings, QcPanelSpec *panel)
{
    QcSize size = readings->size;
    int area = qc_size_area(size);
    QcReadings *copy = g_memdup2(readings, sizeof *readings);
    *panel = (QcPanelSpec){ size.height, size.width };
    copy->panel = panel;
    copy->top = 0;
    copy->size = (QcSize){ size.height, size.width };
    copy->rgb = NULL;
    float *memory = g_new(float, 2 * QC_PATTERN_COUNT * area);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++, memory += 2 * area) {
        qc_plane_transpose(size, readings->planes[pattern], copy->planes[pattern] = memory);
        if (readings->lit[pattern])
            qc_plane_transpose(size, readings->lit[pattern], copy->lit[pattern] = memory + area);
    }
    QcSampler *sampler = copy->off_sampler = copy->on_sampler = g_new(QcSampler, 1);
    *sampler = (QcSampler){ copy->size, .centres = g_new(guint32, area) };
    for (int i = 0; i < area; i++)
        sampler->centres[i % size.width * size.height + i / size.width] =
            readings->on_sampler->centres[i];
    return copy;
}

void qc_readings_free(QcReadings *readings)
{
    if (readings->off_sampler != readings->on_sampler)
        qc_sampler_free(readings->off_sampler);
    qc_sampler_free(readings->on_sampler);
    g_free(readings->planes[0]);
    g_free(readings);
}
