#include "tests_seq/optics/measure/motion.h"

#include <math.h>

#include "tests_seq/optics/measure/sampler.h"

enum { PROBES = 160, SIDES = 4, RIM_PROBES = 12, AHEAD = 8, MOST_GAP_ROWS = 8 };
/* Display pixels. A reading does not suffer from a picture that is this far off. */
#define STILL 0.08
/* The light just outside the panel over that just inside. Blur and halo give up to a quarter. */
#define SPILL 0.55
#define MARKER_SPILL 0.28

typedef struct {
    int x, y;
    QcPoint from_middle; /* display pixels */
    QcPoint centre, right, down;
} Probe;

/* In display pixels, and radians clockwise about the panel's middle. */
typedef struct {
    QcPoint shift;
    double turn;
} Motion;

typedef struct {
    const QcMotionSearch *search;
    const float *linear;
    Probe scattered[PROBES]; /* the even ones in the left half */
    Probe rim[SIDES][RIM_PROBES];
    double lever; /* between the middles of the halves */
} Probes;

static Probe probe_at(const QcGrid *grid, const QcImage *marker, int x, int y)
{
    Probe probe = { x,
                    y,
                    { x - (marker->width - 1) / 2.0, y - (marker->height - 1) / 2.0 },
                    qc_grid_map(grid, x, y) };
    qc_grid_steps(grid, x, y, &probe.right, &probe.down);
    return probe;
}

static Probes *probes_new(const QcMotionSearch *search, const QcGrid *grid)
{
    Probes *probes = g_new(Probes, 1);
    int width = search->marker->width, height = search->marker->height, half = (width - 4) / 2;
    probes->search = search;
    probes->linear = qc_linear_table();
    probes->lever = half;
    for (guint32 k = 0; k < PROBES; k++) {
        int x = 2 + k % 2 * half + ((guint64)(k / 2 * 0xC13FA9A9U) * half >> 32);
        int y = 2 + ((guint64)(k * 0x91E10DA5U) * (height - 5) >> 32);
        probes->scattered[k] = probe_at(grid, search->marker, x, y - (y + 1 == grid->split_row));
    }
    for (int k = 0; k < RIM_PROBES; k++) {
        int x = (k | 1) * (width - 1) / RIM_PROBES + k % 2;
        int y = (k | 1) * (height - 1) / RIM_PROBES + k % 2;
        probes->rim[0][k] = probe_at(grid, search->marker, x, 0);
        probes->rim[1][k] = probe_at(grid, search->marker, x, height - 1);
        probes->rim[2][k] = probe_at(grid, search->marker, 0, y);
        probes->rim[3][k] = probe_at(grid, search->marker, width - 1, y);
    }
    return probes;
}

static inline QcPoint place(const Probe *probe, Motion motion, double x, double y)
{
    return qc_point_step(probe->centre, probe->right, probe->down,
                         x + motion.shift.x - motion.turn * probe->from_middle.y,
                         y + motion.shift.y + motion.turn * probe->from_middle.x);
}

/* Interpolated, in the channel that shows the panel best. */
static inline float light_at(const Probes *probes, QcPattern pattern, QcPoint at)
{
    const QcImage *picture = probes->search->pictures->frames[pattern][0];
    if (!(at.x >= 0 && at.y >= 0 && at.x < picture->width - 1 && at.y < picture->height - 1))
        return 0;
    gsize x = at.x, y = at.y, step = picture->channels, stride = step * picture->width;
    const guint8 *codes =
        picture->pixels + y * stride + x * step + (step > 1 ? probes->search->survey->channel : 0);
    const float *linear = probes->linear, right = at.x - x, below = at.y - y;
    float upper = linear[codes[0]] + right * (linear[codes[step]] - linear[codes[0]]);
    codes += stride;
    float lower = linear[codes[0]] + right * (linear[codes[step]] - linear[codes[0]]);
    return upper + below * (lower - upper);
}

/* Asks for the two rows of the picture that light_at() will read. */
static inline void prefetch(const Probes *probes, QcPattern pattern, QcPoint at)
{
    const QcImage *picture = probes->search->pictures->frames[pattern][0];
    qc_prefetch(picture, qc_index_near(picture, (QcPoint){ at.x, at.y - 0.5 }));
    qc_prefetch(picture, qc_index_near(picture, (QcPoint){ at.x, at.y + 0.5 }));
}

static gboolean is_lit(const Probes *probes, QcPattern pattern, int x, int y)
{
    const QcImage *marker = probes->search->marker;
    if (pattern == QC_PATTERN_MARKER)
        return marker->pixels[y * marker->width + x] != 0;
    return (x + y) % 2 == (pattern == QC_PATTERN_CHECKER_INVERSE);
}

/* What is still to be added to a motion, in each half and along each axis. */
typedef struct {
    double offsets[2][2];
    double doubt; /* their standard error; infinite if the picture says nothing */
} Misfit;

/* A border reads midway between its two pixels, and leans to the one that has moved towards it. */
static Misfit misfit_of_borders(const Probes *probes, QcPattern pattern, Motion motion)
{
    /* The light's steepness at a border, per pixel, between that of sharp and of blurred pictures.
     */
    const double steepness = 2.6;
    double lean[2][2] = { 0 }, contrast[2][2] = { 0 };
    for (int k = 0; k < PROBES; k++) {
        const Probe *probe = &probes->scattered[k];
        for (int down = 0; down <= 2 && k + AHEAD < PROBES; down++)
            prefetch(probes, pattern, place(probe + AHEAD, motion, 0, down / 2.0));
        gboolean lit = is_lit(probes, pattern, probe->x, probe->y);
        float own = light_at(probes, pattern, place(probe, motion, 0, 0));
        for (int axis = 0; axis < 2; axis++) {
            if (is_lit(probes, pattern, probe->x + !axis, probe->y + axis) == lit)
                continue;
            float next = light_at(probes, pattern, place(probe, motion, !axis, axis));
            float border = light_at(probes, pattern, place(probe, motion, !axis / 2.0, axis / 2.0));
            lean[k % 2][axis] +=
                (lit ? 1 : -1) * (border - 0.45F * MAX(own, next) - 0.55F * MIN(own, next));
            contrast[k % 2][axis] += lit ? own - next : next - own;
        }
    }
    Misfit misfit = { .doubt = 0.01 };
    double least = 0.2 * (contrast[0][0] + contrast[0][1] + contrast[1][0] + contrast[1][1]) / 4;
    if (least < 0.002 * PROBES * probes->search->survey->level)
        return (Misfit){ .doubt = INFINITY };
    for (int k = 0; k < 4; k++) {
        /* A dead half goes by the other. */
        int axis = k % 2, half = contrast[k / 2][axis] > least ? k / 2 : 1 - k / 2;
        misfit.offsets[k / 2][axis] =
            lean[half][axis] / (steepness * fmax(contrast[half][axis], least));
    }
    return misfit;
}

/* The gaps make a wave of one pixel's length. Each probe reads it at another phase, in so many
 * @rows: with every other row dark, only two together make that wave, and in soft
 * or noisy pictures it takes more. */
static Misfit misfit_of_gaps(const Probes *probes, Motion motion, int rows)
{
    enum { PHASES = 8 };
    static const double cosines[PHASES + PHASES / 4] = { 1,  G_SQRT2 / 2,  0, -G_SQRT2 / 2,
                                                         -1, -G_SQRT2 / 2, 0, G_SQRT2 / 2,
                                                         1,  G_SQRT2 / 2 };
    double real[2][2] = { 0 }, imaginary[2][2] = { 0 }, squares = 0, power = 0;
    for (int k = 0; k < 2 * PROBES; k++) {
        const Probe *probe = &probes->scattered[k / 2];
        int axis = k % 2, half = k / 2 % 2, phase = k / 4 % (PHASES / 2);
        double near = (double)phase / PHASES, far = near - 0.5;
        double step = 0;
        /* The probe that lies this far ahead has the same phase. */
        if (k / 2 + PHASES < PROBES) {
            prefetch(probes, QC_PATTERN_ALL_ON, place(probe + PHASES, motion, 0, axis * near));
            prefetch(probes, QC_PATTERN_ALL_ON, place(probe + PHASES, motion, 0, axis * far));
        }
        for (int row = 0; row < rows; row++)
            step += light_at(probes, QC_PATTERN_ALL_ON,
                             place(probe, motion, !axis * near, axis * near + row)) -
                    light_at(probes, QC_PATTERN_ALL_ON,
                             place(probe, motion, !axis * far, axis * far + row));
        real[half][axis] += step * cosines[phase];
        imaginary[half][axis] -= step * cosines[phase + PHASES / 4];
        squares += step * step;
    }
    Misfit misfit;
    for (int k = 0; k < 4; k++)
        power += (pow(real[k / 2][k % 2], 2) + pow(imaginary[k / 2][k % 2], 2)) / 4;
    for (int axis = 0; axis < 2; axis++) {
        double x = real[0][axis] + real[1][axis], y = imaginary[0][axis] + imaginary[1][axis];
        for (int half = 0; half < 2; half++) {
            double own_x = real[half][axis], own_y = imaginary[half][axis];
            gboolean dead = own_x * own_x + own_y * own_y < power / 9;
            double apart = dead ? 0 : atan2(own_y * x - own_x * y, own_x * x + own_y * y);
            misfit.offsets[half][axis] = (atan2(y, x) + apart) / (2 * G_PI);
        }
    }
    double noise = fmax(squares / 8 - 2 * power / PROBES, 0);
    misfit.doubt = power > 12 * noise ? sqrt(noise / power) / (2 * G_PI) : INFINITY;
    return misfit;
}

static Misfit misfit_of(const Probes *probes, QcPattern pattern, Motion motion)
{
    if (pattern != QC_PATTERN_ALL_ON)
        return misfit_of_borders(probes, pattern, motion);
    Misfit misfit = misfit_of_gaps(probes, motion, 1);
    for (int rows = 2; rows <= MOST_GAP_ROWS && !(misfit.doubt < 0.02); rows *= 2)
        misfit = misfit_of_gaps(probes, motion, rows);
    return misfit;
}

/* Returns whether the picture could be placed. */
static gboolean refine(const Probes *probes, QcPattern pattern, Motion *motion)
{
    for (int round = 0; round < 5; round++) {
        Misfit misfit = misfit_of(probes, pattern, *motion);
        if (isinf(misfit.doubt))
            return round > 0;
        motion->shift.x += (misfit.offsets[0][0] + misfit.offsets[1][0]) / 2;
        motion->shift.y += (misfit.offsets[0][1] + misfit.offsets[1][1]) / 2;
        double twist = misfit.offsets[1][1] - misfit.offsets[0][1];
        if (fabs(twist) > 4 * misfit.doubt)
            motion->turn += twist / probes->lever;
    }
    return TRUE;
}

/* The shift within a pixel of @start at which the lit pixels outshine the dark ones most. */
static Motion search_near(const Probes *probes, QcPattern pattern, Motion start)
{
    enum { STEPS = 3 };
    Motion best = start;
    double best_contrast = 0;
    for (int step = 0; step < (2 * STEPS + 1) * (2 * STEPS + 1); step++) {
        int row = step / (2 * STEPS + 1) - STEPS, column = step % (2 * STEPS + 1) - STEPS;
        Motion motion = { { start.shift.x + (double)column / STEPS,
                            start.shift.y + (double)row / STEPS },
                          start.turn };
        double sums[2] = { 0 }, counts[2] = { 0 };
        for (const Probe *probe = probes->scattered; probe < probes->scattered + PROBES; probe++) {
            gboolean lit = is_lit(probes, pattern, probe->x, probe->y);
            sums[lit] += light_at(probes, pattern, place(probe, motion, 0, 0));
            counts[lit]++;
        }
        double contrast = sums[1] / fmax(counts[1], 1) - sums[0] / fmax(counts[0], 1);
        if (contrast > best_contrast) {
            best_contrast = contrast;
            best = motion;
        }
    }
    return best;
}

/* The light just outside the panel over that just inside, on the worst side. */
static double spill_of(const Probes *probes, QcPattern pattern, Motion motion)
{
    static const QcPoint outwards[SIDES] = { { 0, -1 }, { 0, 1 }, { -1, 0 }, { 1, 0 } };
    const QcPictures *pictures = probes->search->pictures;
    double worst = 0;
    for (int side = 0; side < SIDES; side++) {
        double sums[2] = { 0 };
        for (int k = 0; k < 2 * RIM_PROBES; k++) {
            QcPoint at = place(&probes->rim[side][k / 2], motion, k % 2 * outwards[side].x,
                               k % 2 * outwards[side].y);
            sums[k % 2] +=
                qc_light_near(pictures->frames[pattern][0], at, probes->linear) -
                qc_light_near(pictures->frames[QC_PATTERN_ALL_OFF][0], at, probes->linear);
        }
        worst =
            fmax(worst, sums[1] / fmax(sums[0], 0.3 * RIM_PROBES * probes->search->survey->level));
    }
    return worst;
}

static double distance(Motion a, Motion b)
{
    return hypot(a.shift.x - b.shift.x, a.shift.y - b.shift.y);
}

/* Of the shifts by whole pixels that leave the pattern as it is, takes the one nearest to @marker's
 * that leaves no light outside. */
static gboolean settle_whole_pixels(const Probes *probes, QcPattern pattern, Motion marker,
                                    Motion *motion)
{
    Motion start = *motion;
    double nearest = INFINITY;
    for (int k = 0; k < 25; k++) {
        int x = k % 5 - 2, y = k / 5 - 2;
        Motion other = { { start.shift.x + x, start.shift.y + y }, start.turn };
        if ((pattern == QC_PATTERN_ALL_ON || (x + y) % 2 == 0) &&
            distance(other, marker) < fmin(nearest, 1.6) &&
            spill_of(probes, pattern, other) < SPILL) {
            nearest = distance(other, marker);
            *motion = other;
        }
    }
    return isfinite(nearest);
}

static QcGrid moved_grid(const QcGrid *grid, const QcImage *marker, Motion motion)
{
    Probe middle = probe_at(grid, marker, marker->width / 2, marker->height / 2);
    QcPoint target = place(&middle, motion, 0, 0);
    QcPoint right = { cos(motion.turn), sin(motion.turn) }, down = { -right.y, right.x };
    QcGrid moved = *grid;
    moved.terms[0] = qc_point_step(target, right, down, grid->terms[0].x - middle.centre.x,
                                   grid->terms[0].y - middle.centre.y);
    for (int k = 1; k < QC_GRID_TERMS; k++)
        moved.terms[k] =
            qc_point_step((QcPoint){ 0 }, right, down, grid->terms[k].x, grid->terms[k].y);
    return moved;
}

QcPoses qc_poses_still(const QcGrid *grid)
{
    QcPoses poses = { 0 };
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        poses.grids[pattern] = *grid;
    return poses;
}

static gboolean fits(const Probes *probes, QcPattern pattern)
{
    Misfit misfit = misfit_of(probes, pattern, (Motion){ 0 });
    if (isinf(misfit.doubt) && pattern != QC_PATTERN_ALL_ON)
        return FALSE;
    for (int k = 0; k < 4; k++)
        if (fabs(misfit.offsets[k / 2][k % 2]) > STILL + 2 * misfit.doubt)
            return FALSE;
    return pattern == QC_PATTERN_MARKER || spill_of(probes, pattern, (Motion){ 0 }) < SPILL;
}

gboolean qc_motion_is_still(const QcMotionSearch *search, const QcGrid *grid)
{
    g_autofree Probes *probes = probes_new(search, grid);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF && !fits(probes, pattern))
            return FALSE;
    return TRUE;
}

/* A picture that shows something else, but within the outline, is the module's fault. It keeps the
 * marker's place and is judged there. */
static gboolean place_checker(const Probes *probes, QcPattern pattern, Motion marker,
                              Motion *motion)
{
    *motion = search_near(probes, pattern, marker);
    gboolean found = refine(probes, pattern, motion);
    if (found && settle_whole_pixels(probes, pattern, marker, motion))
        return TRUE;
    gboolean between_pixels = fabs(remainder(motion->shift.x - marker.shift.x, 1)) > 0.2 ||
                              fabs(remainder(motion->shift.y - marker.shift.y, 1)) > 0.2;
    *motion = marker;
    return !(found && between_pixels) && spill_of(probes, pattern, marker) < SPILL;
}

static gboolean place_others(const Probes *probes, Motion motions[QC_PATTERN_COUNT])
{
    Motion marker = motions[QC_PATTERN_MARKER], *on = &motions[QC_PATTERN_ALL_ON];
    double furthest = 0;
    for (int pattern = QC_PATTERN_CHECKER; pattern <= QC_PATTERN_CHECKER_INVERSE; pattern++) {
        if (!place_checker(probes, pattern, marker, &motions[pattern]))
            return FALSE;
        furthest = fmax(furthest, distance(motions[pattern], marker));
    }
    /* Where the gaps do not show, all_on can only be taken to lie with the others. */
    *on = marker;
    if (!refine(probes, QC_PATTERN_ALL_ON, on) && furthest > 2.5 * STILL)
        return FALSE;
    if (!settle_whole_pixels(probes, QC_PATTERN_ALL_ON, marker, on))
        return FALSE;
    const QcPoint *next = &motions[QC_PATTERN_CHECKER].shift;
    motions[QC_PATTERN_ALL_OFF] =
        (Motion){ { (on->shift.x + next->x) / 2, (on->shift.y + next->y) / 2 }, on->turn };
    return TRUE;
}

gboolean qc_motion_align(const QcMotionSearch *search, const QcGrid *grid, QcPoses *poses)
{
    g_autofree Probes *probes = probes_new(search, grid);
    Motion motions[QC_PATTERN_COUNT], *marker = &motions[QC_PATTERN_MARKER];
    *marker = search_near(probes, QC_PATTERN_MARKER, (Motion){ 0 });
    gboolean found = refine(probes, QC_PATTERN_MARKER, marker);
    QcGrid marker_grid = moved_grid(grid, search->marker, *marker);
    *poses = qc_poses_still(&marker_grid);
    /* A marker that spills over its own outline is shifted on the glass. */
    if (!found || spill_of(probes, QC_PATTERN_MARKER, *marker) > MARKER_SPILL)
        return TRUE;
    if (!place_others(probes, motions))
        return FALSE;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        poses->moved |= distance(motions[pattern], *marker) > STILL ||
                        fabs(motions[pattern].turn - marker->turn) * probes->lever > STILL;
    for (int pattern = 0; poses->moved && pattern < QC_PATTERN_COUNT; pattern++)
        poses->grids[pattern] = moved_grid(grid, search->marker, motions[pattern]);
    return TRUE;
}
