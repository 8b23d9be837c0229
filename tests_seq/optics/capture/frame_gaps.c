#include "tests_seq/optics/capture/frame_gaps.h"

#include "tests_seq/optics/plane.h"

#include <math.h>

#define REACH 2                   /* a gap may straddle two rows */
#define WIDE_BAND (2 * REACH + 1) /* rows: such a band cannot lie between a row's two witnesses */
#define BAND_STEP 1.15F           /* less than one scan makes, and more than a steady row varies */
#define LEAST_LOSS 1.02F
#define LEAST_LATER_LOSS 1.08F /* other patterns load a row otherwise */
#define OSCILLATOR_SPREAD 0.2  /* and the error of a scan that is measured by its light */
#define OUT_OF_STEP 2.0        /* turns by which a scan must differ from a whole number of frames */

/* The scan goes round, so the first row follows the last. */
static int wrap(const QcRowLight *rows, int y)
{
    return (y + rows->rows) % rows->rows;
}

static float light_at(const QcRowLight *rows, int y, int shot)
{
    return rows->light[wrap(rows, y) * rows->shots + shot];
}

static float mean_light(const QcRowLight *rows, int y)
{
    float sum = 0;
    for (int shot = 0; shot < rows->shots; shot++)
        sum += light_at(rows, y, shot);
    return sum / rows->shots;
}

static float least_peak(const QcRowLight *rows, int y)
{
    float least = G_MAXFLOAT;
    for (int shot = 0; shot < rows->shots; shot++)
        least = MIN(least, rows->peaks[y * rows->shots + shot]);
    return least;
}

/* A frame that is shorter than a scan holds one turn of a row at most, and every shot has a frame
 * in which that turn is whole. The peaks then owe nothing to bands or gaps, and lie above the mean
 * by the scan's length in frames. */
static gboolean peaks_are_whole_turns(const QcRowLight *rows)
{
    g_autofree float *ratios = g_new(float, rows->rows);
    for (int y = 0; y < rows->rows; y++)
        ratios[y] = least_peak(rows, y) / mean_light(rows, y);
    double frames = qc_quantile(ratios, rows->rows, 0.5);
    return frames > 1 && fabs(frames - round(frames)) > OUT_OF_STEP * frames / rows->rows &&
           fabs(frames / rows->scan_frames - 1) < OSCILLATOR_SPREAD;
}

static void level_by_peaks(const QcRowLight *rows, float *factors, QcGapDoubt *doubts)
{
    for (int y = 0; y < rows->rows; y++)
        factors[y] = least_peak(rows, y) / rows->levels[y];
    float usual = qc_quantile(factors, rows->rows, 0.5);
    for (int y = 0; y < rows->rows; y++) {
        factors[y] = least_peak(rows, y) / rows->levels[y] / usual;
        doubts[y] = QC_GAP_NONE;
    }
}

gboolean qc_bands_are_wide(const QcRowLight *rows)
{
    for (int shot = 1; shot < rows->shots; shot++) {
        int gained = 0, lost = 0;
        for (int y = 0; y < rows->rows; y++) {
            gained += light_at(rows, y, shot) > BAND_STEP * light_at(rows, y, shot - 1);
            lost += light_at(rows, y, shot - 1) > BAND_STEP * light_at(rows, y, shot);
        }
        if (MIN(gained, lost) >= WIDE_BAND)
            return TRUE;
    }
    return FALSE;
}

/* How long row @y was exposed for in @shot, against most rows. */
static float exposed(const QcRowLight *rows, int y, int shot)
{
    return light_at(rows, y, shot) / rows->levels[wrap(rows, y)];
}

/* Among wide bands no row is exposed for longer than both the row above it and the row below. So
 * each shot proves a least level, and a dim row proves no more than its own in any of them. */
static float prove_by_neighbours(const QcRowLight *rows, int y)
{
    float proven = 0;
    for (int away = 1; away <= REACH; away++) {
        float beside = MAX(rows->levels[wrap(rows, y - away)], rows->levels[wrap(rows, y + away)]);
        for (int shot = 0; shot < rows->shots; shot++) {
            float most = MAX(exposed(rows, y - away, shot), exposed(rows, y + away, shot));
            proven = MAX(proven, MIN(light_at(rows, y, shot) / most, beside));
        }
    }
    return proven;
}

/* A band ends where its shot does. A row that the gaps keep coming back to is at such an end in two
 * shots, and may have had a gap in each of the rest. */
static int count_band_ends(const QcRowLight *rows, int y)
{
    int ends = 0;
    for (int shot = 0; shot < rows->shots; shot++) {
        float above = exposed(rows, y - REACH, shot), below = exposed(rows, y + REACH, shot);
        ends += MAX(above, below) > BAND_STEP * MIN(above, below);
    }
    return ends;
}

/* A row whose turn is cut by the end of every shot never shows a whole level. But the shots join
 * up, so over all of them it is exposed like its neighbours. */
static float prove_by_whole_run(const QcRowLight *rows, int y)
{
    int above = wrap(rows, y - REACH), below = wrap(rows, y + REACH);
    float most = MAX(mean_light(rows, above) / rows->levels[above],
                     mean_light(rows, below) / rows->levels[below]);
    return MIN(mean_light(rows, y) / most, MAX(rows->levels[above], rows->levels[below]));
}

/* A gap that stood on one row all through all-on has often crept off it by the later patterns. A
 * frame that holds more than one turn of a row does not come twice, so two of them prove a level.
 */
static float prove_by_later_shots(const QcRowLight *rows, int y)
{
    int above = y >= REACH ? y - REACH : y + 2 * REACH,
        below = y + REACH < rows->rows ? y + REACH : y - 2 * REACH;
    float shares[QC_LATER_SHOTS];
    for (int shot = 0; shot < QC_LATER_SHOTS; shot++) {
        const float *later = rows->later + shot;
        shares[shot] = later[y * QC_LATER_SHOTS] /
                       MAX(later[above * QC_LATER_SHOTS], later[below * QC_LATER_SHOTS]);
    }
    return fminf(qc_quantile(shares, QC_LATER_SHOTS, 0.5), 1) *
           MAX(rows->levels[above], rows->levels[below]);
}

void qc_gaps_measure(const QcRowLight *rows, float *factors, QcGapDoubt *doubts)
{
    gboolean wide = qc_bands_are_wide(rows);
    for (int y = 0; y < rows->rows; y++) {
        int ends = count_band_ends(rows, y);
        float proven = wide ? prove_by_neighbours(rows, y) : prove_by_later_shots(rows, y);
        if (wide && ends == rows->shots)
            proven = fmaxf(proven, prove_by_whole_run(rows, y));
        float factor = proven / rows->levels[y];
        factors[y] = factor > (wide ? LEAST_LOSS : LEAST_LATER_LOSS) ? factor : 1;
        doubts[y] = !wide ? QC_GAP_STANDING : ends >= 2 ? QC_GAP_INNER : QC_GAP_NONE;
    }
    if (peaks_are_whole_turns(rows))
        level_by_peaks(rows, factors, doubts);
}
