/* The scan bands that averaging leaves in the all-on frames.
 *
 * A row is scanned N or N + 1 times in a frame. Where the bands move, every row shows its true
 * level in some frames, so the rest can be measured without assuming anything of the module. Where
 * the frame period is a whole number of scans they stand still, however long we average: only then
 * is a stripe across the panel taken for a band, and only one as deep as a band is.
 *
 * Under a rolling shutter bands cross the rows at a slant, so the panel is taken in strips.
 * Where the controller scans the columns, they are the "rows" of this file. */
#include "tests_seq/controllers/controller.h"
#include "tests_seq/optics/capture/live_shots.h"
#include "tests_seq/optics/plane.h"

#include <math.h>

#define STRIP_PIXELS 12
#define SAME_LEVEL 1.06F   /* frames this close have had the same number of scans */
#define WIDEST_SPREAD 0.2F /* that of two scans against three: a dead row counts no more */
#define DROPOUT 0.4F       /* a frame this much darker than another has lost the row */
#define SHADED 0.6F        /* a pixel this much darker than its strip lies in no mere band */
#define STRIPE 0.1F        /* a departure from the strip's level that must be accounted for */
/* In units of one scan's share of the light. No single steady row adds up to a standing band. */
#define MOST_DEPTH 1.25F
#define LEAST_DEPTH 0.65F
#define LEAST_AREA 1.3F
#define MOST_MOVING_AREA 0.6F
#define MOST_MOVING_SHARE                                                                          \
    0.6F /* under a rolling shutter, where bands leave by the panel's edge                         \
          */
#define CROSSING_SHARE 0.75
#define SLANTING_SHARE 0.4

/* One row of one strip. */
typedef struct {
    float mean, least, most; /* over the frames */
    float levels[2];         /* with N scans, and with N + 1; both the mean if it is steady */
    float level;             /* with as many scans as most rows have */
    float standing;          /* what a standing band has done to that; 1 if none */
} Piece;

typedef struct {
    const QcShots *shots;
    guint strips, columns, rows, frames;
    Piece *pieces; /* strip by strip */
    float *light;  /* piece by piece, in each frame */
    QcColourZone zones[2];
    guint zone_count;
    float *peaks; /* of joined shots: row by row, in each frame */
    float *later; /* see QcRowLight */
    QcImage *bitmaps[QC_LATER_SHOTS];
} Bands;

static guint strip_start(const Bands *bands, guint strip)
{
    return strip * bands->columns / bands->strips;
}

static float light_of(const QcImage *image, const float *linear, const guint32 *centres,
                      guint count)
{
    guint other = image->channels / 3;
    float sum = 0;
    for (guint i = 0; i < count; i++) {
        const guint8 *pixel = &image->pixels[(gsize)centres[i] * image->channels];
        sum += linear[pixel[0]] + linear[pixel[other]] + linear[pixel[2 * other]];
    }
    return sum / count;
}

static QcPoint *column_centres(const QcGrid *grid, guint x, guint count)
{
    QcPoint *centres = g_new(QcPoint, count);
    for (guint y = 0; y < count; y++)
        centres[y] = qc_grid_map(grid, x, y);
    return centres;
}

static void read_later_shots(Bands *bands, const QcPoint *points, guint y)
{
    const float *linear = qc_linear_from_srgb();
    const QcImage *unlit = qc_shots_get(bands->shots, QC_PATTERN_ALL_OFF, 0)->peak;
    for (guint shot = 0; shot < QC_LATER_SHOTS; shot++) {
        const QcImage *peak = qc_shots_get(bands->shots, QC_PATTERN_CHECKER + shot, 0)->peak;
        guint32 centres[QC_MOST_COLUMNS];
        guint count = 0;
        for (guint x = 0; x < bands->columns; x++)
            if (bands->bitmaps[shot]->pixels[bands->shots->scans_columns ? x * bands->rows + y
                                                                         : y * bands->columns + x])
                centres[count++] = qc_index_near(peak, points[x]);
        bands->later[y * QC_LATER_SHOTS + shot] =
            MAX(light_of(peak, linear, centres, count) - light_of(unlit, linear, centres, count),
                1e-4F);
    }
}

/* A speck or a dead pixel would make its piece of the row look like a band. Returns how many of
 * the @centres are left. */
static guint leave_out_shaded(const Bands *bands, guint32 *centres, guint count)
{
    const float *linear = qc_linear_from_srgb();
    float brightest[2 * STRIP_PIXELS] = { 0 }, sorted[2 * STRIP_PIXELS];
    for (guint frame = 0; frame < bands->frames; frame++) {
        const QcImage *image = qc_shots_get(bands->shots, QC_PATTERN_ALL_ON, frame)->image;
        for (guint i = 0; i < count; i++) {
            float light = light_of(image, linear, centres + i, 1);
            brightest[i] = MAX(brightest[i], light);
        }
    }
    memcpy(sorted, brightest, sizeof sorted);
    float least = SHADED * qc_quantile(sorted, (int)count, 0.75);
    guint kept = 0;
    for (guint i = 0; i < count; i++)
        if (!(brightest[i] < least))
            centres[kept++] = centres[i];
    return kept;
}

static void read_row(Bands *bands, const QcGrid *grid, guint y)
{
    const float *linear = qc_linear_from_srgb();
    const QcImage *unlit = qc_shots_get(bands->shots, QC_PATTERN_ALL_OFF, 0)->image;
    g_autofree QcPoint *points = bands->shots->scans_columns
                                     ? column_centres(grid, y, bands->columns)
                                     : qc_row_centres(grid, y, bands->columns);
    if (bands->shots->joined > 1)
        read_later_shots(bands, points, y);
    for (guint strip = 0; strip < bands->strips; strip++) {
        guint32 centres[2 * STRIP_PIXELS];
        guint count = 0;
        for (guint x = strip_start(bands, strip); x < strip_start(bands, strip + 1); x++)
            centres[count++] = qc_index_near(unlit, points[x]);
        count = leave_out_shaded(bands, centres, count);
        /* A pixel that is stuck on is lit in all-off too, and is no stray light. */
        float stray = MIN(light_of(unlit, linear, centres, 1),
                          light_of(unlit, linear, centres + count - 1, 1));
        float *light = &bands->light[(strip * bands->rows + y) * bands->frames];
        for (guint frame = 0; frame < bands->frames; frame++) {
            const QcShot *shot = qc_shots_get(bands->shots, QC_PATTERN_ALL_ON, frame);
            light[frame] = MAX(light_of(shot->image, linear, centres, count) - stray, 1e-4F);
            if (shot->peak)
                bands->peaks[y * bands->frames + frame] +=
                    MAX(light_of(shot->peak, linear, centres, count) - stray, 1e-4F);
        }
    }
}

static float mean_between(const float *values, guint count, float least, float most)
{
    float sum = 0, inside = 0;
    for (guint i = 0; i < count; i++) {
        if (values[i] >= least && values[i] <= most) {
            sum += values[i];
            inside++;
        }
    }
    return sum / inside;
}

static Piece measure_piece(const float *light, guint frames)
{
    Piece piece = { .least = G_MAXFLOAT, .standing = 1 };
    for (guint frame = 0; frame < frames; frame++) {
        piece.least = MIN(piece.least, light[frame]);
        piece.most = MAX(piece.most, light[frame]);
    }
    piece.mean = piece.levels[0] = piece.levels[1] =
        mean_between(light, frames, piece.least, piece.most);
    if (piece.least < DROPOUT * piece.most) {
        /* A row that comes and goes is shown to the analysis at its darkest. */
        piece.levels[0] = piece.levels[1] = piece.least;
    } else if (piece.most >= SAME_LEVEL * piece.least) {
        piece.levels[0] = mean_between(light, frames, piece.least, piece.least * SAME_LEVEL);
        piece.levels[1] = mean_between(light, frames, piece.most / SAME_LEVEL, piece.most);
    }
    return piece;
}

/* How far @count pieces lie from their median, if each is taken at that one of its levels. */
static double spread_at(const Piece *pieces, guint count, guint level)
{
    g_autofree float *values = g_new(float, count);
    for (guint i = 0; i < count; i++)
        values[i] = pieces[i].levels[level];
    float median = qc_quantile(values, (int)count, 0.5);
    double spread = 0;
    for (guint i = 0; i < count; i++)
        spread += MIN(fabsf(values[i] - median) / (values[i] + median), WIDEST_SPREAD);
    return spread;
}

/* Most rows have had N scans in some frame, or most have had N + 1: the more even panel tells. */
static void choose_level(Bands *bands)
{
    double spreads[2] = { 0 };
    for (guint i = 0; i < bands->strips * bands->zone_count; i++) {
        QcColourZone zone = bands->zones[i % bands->zone_count];
        const Piece *pieces = &bands->pieces[i / bands->zone_count * bands->rows + zone.top];
        for (guint level = 0; level < 2; level++)
            spreads[level] += spread_at(pieces, zone.height, level);
    }
    for (guint i = 0; i < bands->strips * bands->rows; i++)
        bands->pieces[i].level = bands->pieces[i].levels[spreads[1] < spreads[0]];
}

static gboolean flickers(const Piece *piece)
{
    return piece->most > (1 + STRIPE) * piece->least;
}

/* Whether @other lay in a dark band for most of the time, and was then as dark as @piece. */
static gboolean shares_band(const Piece *piece, const Piece *other)
{
    return flickers(other) && 2 * other->mean < other->least + other->most &&
           fabsf(piece->least / other->least - 1) < SAME_LEVEL - 1;
}

/* A band that moves by just its own width never quite leaves the row in its middle. */
static void fill_in_middles(Bands *bands)
{
    for (guint i = 0; i < bands->strips * bands->rows; i++) {
        Piece *piece = &bands->pieces[i];
        if (i % bands->rows == 0 || i % bands->rows == bands->rows - 1 ||
            !shares_band(piece, piece - 1) || !shares_band(piece, piece + 1))
            continue;
        float rise = MAX(piece[-1].level / piece[-1].least, piece[1].level / piece[1].least);
        piece->level = MAX(piece->level, piece->least * rise);
    }
}

/* Under a global shutter bands and gaps take whole rows, so the strips are added up. A row that
 * comes and goes keeps its level. Returns whether the bands may stand. */
static gboolean level_whole_rows(Bands *bands, QcGapDoubt *doubts)
{
    const QcShots *shots = bands->shots;
    guint count = bands->strips * bands->rows;
    g_autofree float *light = g_new0(float, bands->rows * bands->frames);
    g_autofree float *levels = g_new0(float, bands->rows);
    g_autofree float *factors = g_new(float, bands->rows);
    for (guint i = 0; i < count * bands->frames; i++)
        light[i % (bands->rows * bands->frames)] += bands->light[i];
    for (guint i = 0; i < count; i++)
        levels[i % bands->rows] += bands->pieces[i].level;
    QcRowLight rows = { (int)bands->rows,
                        (int)bands->frames,
                        light,
                        bands->peaks,
                        levels,
                        (double)shots->scan_ns / shots->info.frame_period_ns,
                        bands->later };
    if (shots->joined > 1)
        qc_gaps_measure(&rows, factors, doubts);
    for (guint i = 0; shots->joined > 1 && i < count; i++) {
        Piece *piece = &bands->pieces[i];
        piece->level *= piece->least < DROPOUT * piece->most ? 1 : factors[i % bands->rows];
    }
    return !qc_bands_are_wide(&rows);
}

/* The rows of one colour in one strip. The scan goes round, so the first follows the last. */
typedef struct {
    Piece *pieces;
    const float *light;
    int rows;
    guint frames;
    float usual; /* the level of most rows */
    float scan;  /* one scan's share of that: negative where bands are dark */
    gboolean rolling;
    gboolean known; /* other strips have shown that the bands stand */
} Strip;

/* How many scans row @y has gained or lost in a frame; 0 for a trifle. */
static float depth_at(const Strip *strip, int y, guint frame)
{
    float light = strip->light[(y + strip->rows) % strip->rows * strip->frames + frame];
    float depth = (light / strip->usual - 1) / strip->scan;
    return depth * fabsf(strip->scan) > STRIPE ? depth : 0;
}

/* Whether, in @frame, row @y lies in a stripe like a band. Adds the stripe's rows to @covered. */
static gboolean lies_in_band(const Strip *strip, int y, guint frame, guint8 *covered)
{
    int first = y, last = y;
    while (last - first < strip->rows - 1 && depth_at(strip, first - 1, frame) > 0)
        first--;
    while (last - first < strip->rows - 1 && depth_at(strip, last + 1, frame) > 0)
        last++;
    float area = 0, deepest = 0;
    for (int row = first; row <= last; row++) {
        area += depth_at(strip, row, frame);
        deepest = MAX(deepest, depth_at(strip, row, frame));
        covered[(row + strip->rows) % strip->rows * strip->frames + frame] = TRUE;
    }
    /* A band that slants leaves by the top or the bottom, and only its fringe may be left. */
    gboolean fringe = strip->known && (first <= 0 || last >= strip->rows - 1);
    gboolean wide = area > LEAST_AREA || flickers(&strip->pieces[y]);
    return (fringe || (wide && deepest > LEAST_DEPTH)) && depth_at(strip, y, frame) < MOST_DEPTH;
}

static gboolean stays_in_band(const Strip *strip, int y, guint8 *covered)
{
    for (guint frame = 0; frame < strip->frames; frame++) {
        if (depth_at(strip, y, frame) == 0)
            return FALSE;
    }
    gboolean stays = TRUE;
    for (guint frame = 0; frame < strip->frames; frame++)
        stays = lies_in_band(strip, y, frame, covered) && stays;
    return stays;
}

/* Bands that are seen to move elsewhere cannot also stand here. */
static gboolean moves_elsewhere(const Strip *strip, const guint8 *covered)
{
    float areas[2] = { 0 };
    for (guint i = 0; i < strip->rows * strip->frames; i++) {
        if (covered[i] || flickers(&strip->pieces[i / strip->frames]))
            areas[covered[i]] +=
                MIN(depth_at(strip, i / strip->frames, i % strip->frames), 1) / strip->frames;
    }
    return areas[FALSE] > (strip->rolling ? MOST_MOVING_SHARE * areas[TRUE] : MOST_MOVING_AREA);
}

/* Sets `standing`, and returns whether there is such a band. */
static gboolean find_standing(const Strip *strip)
{
    g_autofree guint8 *covered = g_new0(guint8, strip->rows * strip->frames);
    g_autofree gboolean *stays = g_new(gboolean, strip->rows);
    gboolean any = FALSE;
    for (int y = 0; y < strip->rows; y++)
        any |= stays[y] = stays_in_band(strip, y, covered);
    if (!any || (!strip->known && moves_elsewhere(strip, covered)))
        return FALSE;
    for (int y = 0; y < strip->rows; y++) {
        /* Inside a band the depth is known, so a row's own fault still shows. */
        float depth = (strip->pieces[y].level / strip->usual - 1) / strip->scan;
        if (stays[y])
            strip->pieces[y].standing = 1 + strip->scan * (depth > 0.8F ? 1 : MAX(depth, 0));
    }
    return TRUE;
}

static gboolean search_zone(Bands *bands, guint first, guint rows, gboolean known)
{
    const QcShots *shots = bands->shots;
    Strip strip = { &bands->pieces[first],
                    &bands->light[first * bands->frames],
                    (int)rows,
                    bands->frames,
                    .rolling = shots->rolling,
                    .known = known };
    g_autofree float *levels = g_new(float, rows);
    for (guint y = 0; y < rows; y++)
        levels[y] = strip.pieces[y].level;
    strip.usual = qc_quantile(levels, strip.rows, 0.5);
    float scans = fmaxf(roundf((float)shots->span_ns / shots->scan_ns), 2);
    strip.scan = -1 / scans;
    if (find_standing(&strip))
        return TRUE;
    strip.scan = 1 / (scans - 1);
    return find_standing(&strip);
}

static guint search_strips(Bands *bands, gboolean known)
{
    const QcColourZone *zones = bands->zones;
    guint crossed = 0;
    for (guint strip = 0; strip < bands->strips; strip++) {
        gboolean found = FALSE;
        for (guint zone = 0; zone < bands->zone_count; zone++)
            found |= search_zone(bands, strip * bands->rows + zones[zone].top, zones[zone].height,
                                 known);
        crossed += found;
    }
    return crossed;
}

/* Under a global shutter a band takes whole rows, whatever dirt makes of it in one strip. */
static void straighten_bands(Bands *bands)
{
    g_autofree float *votes = g_new(float, bands->strips);
    for (guint y = 0; y < bands->rows; y++) {
        for (guint strip = 0; strip < bands->strips; strip++)
            votes[strip] = bands->pieces[strip * bands->rows + y].standing;
        float standing = qc_quantile(votes, (int)bands->strips, 0.5);
        for (guint strip = 0; strip < bands->strips; strip++)
            bands->pieces[strip * bands->rows + y].standing = standing;
    }
}

/* A band crosses the whole panel; a blotch or a broken line does not. */
static gboolean bands_stand(Bands *bands)
{
    guint crossed = search_strips(bands, FALSE);
    if (!bands->shots->rolling) {
        straighten_bands(bands);
        return crossed >= CROSSING_SHARE * bands->strips;
    }
    return crossed >= SLANTING_SHARE * bands->strips && search_strips(bands, TRUE) > 0;
}

static void fill_factors(const Bands *bands, gboolean standing, float *factors)
{
    gboolean turned = bands->shots->scans_columns;
    for (guint i = 0; i < bands->strips * bands->rows; i++) {
        const Piece *piece = &bands->pieces[i];
        guint strip = i / bands->rows, y = i % bands->rows;
        for (guint x = strip_start(bands, strip); x < strip_start(bands, strip + 1); x++)
            factors[turned ? x * bands->rows + y : y * bands->columns + x] =
                piece->mean / piece->level * (standing ? piece->standing : 1);
    }
}

void qc_shots_measure_bands(const QcShots *shots, const QcPanelSpec *panel, const QcGrid *grid,
                            float *factors, QcGapDoubt *doubts)
{
    guint rows = shots->scans_columns ? panel->width : panel->height;
    guint columns = shots->scans_columns ? panel->height : panel->width;
    guint strips = MAX(columns / STRIP_PIXELS, 1), frames = shots->of[QC_PATTERN_ALL_ON]->len;
    g_autofree Piece *pieces = g_new0(Piece, strips * rows);
    g_autofree float *light = g_new0(float, strips *rows *frames);
    Bands bands = { shots, strips, columns, rows, frames, pieces, light, { { 0, (int)rows } }, 1 };
    g_autofree float *peaks = bands.peaks = g_new0(float, rows *frames);
    if (!shots->scans_columns)
        bands.zone_count = qc_panel_colour_zones(panel, bands.zones);
    g_autofree float *later = bands.later = g_new0(float, rows *QC_LATER_SHOTS);
    for (guint shot = 0; shot < QC_LATER_SHOTS; shot++)
        bands.bitmaps[shot] = qc_pattern_draw(QC_PATTERN_CHECKER + shot, panel);
    for (guint y = 0; y < rows; y++)
        read_row(&bands, grid, y);
    for (guint shot = 0; shot < QC_LATER_SHOTS; shot++)
        qc_image_unref(bands.bitmaps[shot]);
    for (guint i = 0; i < strips * rows; i++)
        pieces[i] = measure_piece(&light[i * frames], frames);
    choose_level(&bands);
    if (shots->rolling)
        fill_in_middles(&bands);
    gboolean may_stand = shots->rolling || level_whole_rows(&bands, doubts);
    fill_factors(&bands, may_stand && bands_stand(&bands), factors);
}
