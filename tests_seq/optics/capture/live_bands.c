/* The scan bands that averaging leaves in the all-on frames.
 *
 * A row is scanned N or N + 1 times in a frame. Over an unbroken run of frames that evens out to
 * one scan in twenty, but a sensor is also blind for a moment between exposures, and the rows
 * scanned just then lose more. Where bands move, every row shows its true level in some frames, so
 * the rest can be measured without assuming anything of the module. Where the frame period is a
 * whole number of scans they stand still, and a row or two stay at two thirds of their light
 * however long we average: only then is a narrow dip across the panel taken for a band.
 *
 * Under a rolling shutter bands cross the rows at a slant, so the panel is taken in strips. */
#include "tests_seq/optics/capture/live_shots.h"

#include <math.h>

#define STRIP_PIXELS 12
#define SAME_LEVEL 1.07F /* frames this close have had the same number of scans */
#define FLICKER 0.87F
#define DEEPEST_BAND 0.6F /* two scans in three, and some noise */
#define MOVING_SHARE 0.3  /* bands stand still if fewer rows flicker */
#define NEIGHBOUR_ROWS 5
#define NEIGHBOUR_COLUMNS 2
#define NEGLIGIBLE_DIP 0.93F
#define CELLS_A_PIXEL 3
#define SPOTS_A_SIDE 5

/* One row of one strip, over the frames. */
typedef struct {
    float mean;
    float levels[2]; /* with N scans, and with N + 1; both the mean if the row does not flicker */
    gboolean flickers;
} Piece;

typedef struct {
    guint strips, columns, rows;
    Piece *pieces;  /* strip by strip */
    float *factors; /* what the bands did to each display pixel's mean, row by row */
} Bands;

static guint strip_start(const Bands *bands, guint strip)
{
    return strip * bands->columns / bands->strips;
}

static float light_of(const QcImage *image, const gsize *centres, guint count)
{
    const float *linear = qc_linear_from_srgb();
    float sum = 0;
    for (guint i = 0; i < count; i++) {
        for (guint channel = 0; channel < image->channels; channel++)
            sum += linear[image->pixels[centres[i] * image->channels + channel]];
    }
    return sum / count;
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

static Piece measure_piece(const QcShots *shots, const gsize *centres, guint count)
{
    guint frames = shots->of[QC_PATTERN_ALL_ON]->len;
    float unlit = light_of(qc_shots_get(shots, QC_PATTERN_ALL_OFF, 0)->image, centres, count);
    float values[QC_MAX_FRAMES], least = G_MAXFLOAT, most = 0;
    for (guint frame = 0; frame < frames; frame++) {
        const QcImage *image = qc_shots_get(shots, QC_PATTERN_ALL_ON, frame)->image;
        values[frame] = fmaxf(light_of(image, centres, count) - unlit, 1e-4F);
        least = MIN(least, values[frame]);
        most = MAX(most, values[frame]);
    }
    float mean = mean_between(values, frames, least, most);
    /* A swing that is deeper than any band is the module's, and stays in the picture. */
    if (most < SAME_LEVEL * least || least < DEEPEST_BAND * most)
        return (Piece){ mean, { mean, mean } };
    return (Piece){ mean,
                    { mean_between(values, frames, least, least * SAME_LEVEL),
                      mean_between(values, frames, most / SAME_LEVEL, most) },
                    least < FLICKER * most };
}

static void measure_pieces(const QcShots *shots, const QcAnalysis *analysis, Bands *bands)
{
    const QcImage *image = qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image;
    for (guint i = 0; i < bands->strips * bands->rows; i++) {
        guint strip = i / bands->rows, count = 0;
        gsize centres[2 * STRIP_PIXELS];
        for (guint x = strip_start(bands, strip); x < strip_start(bands, strip + 1); x++)
            centres[count++] =
                qc_picture_index(image, qc_grid_map(&analysis->grid, x, i % bands->rows));
        bands->pieces[i] = measure_piece(shots, centres, count);
    }
}

/* Most rows have had N scans in some frame, or most have had N + 1: the smoother panel tells. */
static void choose_level(Bands *bands)
{
    double roughness[2] = { 0 };
    for (guint i = 1; i < bands->strips * bands->rows; i++) {
        for (guint level = 0; level < 2 && i % bands->rows > 0; level++) {
            float here = bands->pieces[i].levels[level], above = bands->pieces[i - 1].levels[level];
            if (MIN(here, above) > DEEPEST_BAND * MAX(here, above))
                roughness[level] += fabsf(here - above) / (here + above);
        }
    }
    for (guint i = 0; i < bands->strips * bands->rows; i++) {
        const Piece *piece = &bands->pieces[i];
        float *row = &bands->factors[i % bands->rows * bands->columns];
        for (guint x = strip_start(bands, i / bands->rows);
             x < strip_start(bands, i / bands->rows + 1); x++)
            row[x] = piece->mean / piece->levels[roughness[1] < roughness[0]];
    }
}

static gboolean stand_still(const Bands *bands)
{
    guint flickering = 0;
    for (guint i = 0; i < bands->strips * bands->rows; i++)
        flickering += bands->pieces[i].flickers;
    return flickering < MOVING_SHARE * bands->strips * bands->rows;
}

/* Of the @reach values on either side of line[@at * @step], moved inwards at the line's ends. */
static float median_around(const float *line, guint length, guint step, guint at, guint reach)
{
    float sorted[2 * NEIGHBOUR_ROWS + 1] = { 0 };
    guint count = MIN(2 * reach + 1, length), first = MIN(at - MIN(at, reach), length - count);
    for (guint i = 0; i < count; i++) {
        guint place = i;
        float value = line[(first + i) * step];
        for (; place > 0 && sorted[place - 1] > value; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = value;
    }
    return sorted[count / 2];
}

/* A band crosses the whole panel, straight or at a slant; a blotch or a broken line does not. */
static gboolean crosses_panel(const Bands *bands, const float *dips, guint y)
{
    guint first = y - MIN(y, NEIGHBOUR_ROWS), end = MIN(y + NEIGHBOUR_ROWS + 1, bands->rows);
    guint crossed = 0;
    for (guint x = 0; x < bands->columns; x++) {
        gboolean seen = FALSE;
        for (guint row = first; row < end; row++)
            seen = seen || dips[row * bands->columns + x] < NEGLIGIBLE_DIP;
        crossed += seen;
    }
    /* One that slants may leave by the top or the bottom. */
    gboolean at_edge = end - first <= 2 * NEIGHBOUR_ROWS;
    return crossed > (at_edge ? 0.1 : 0.75) * bands->columns;
}

/* The median along the row keeps a single dim pixel from passing for a dip. */
static void add_standing_dips(Bands *bands, const float *luminance)
{
    guint columns = bands->columns, count = columns * bands->rows;
    g_autofree float *dips = g_new(float, count);
    g_autofree float *levels = g_new(float, count);
    for (guint i = 0; i < count; i++)
        dips[i] = luminance[i] / bands->factors[i];
    for (guint i = 0; i < count; i++)
        levels[i] =
            median_around(&dips[i - i % columns], columns, 1, i % columns, NEIGHBOUR_COLUMNS);
    for (guint i = 0; i < count; i++)
        dips[i] = levels[i] / median_around(&levels[i % columns], bands->rows, columns, i / columns,
                                            NEIGHBOUR_ROWS);
    for (guint y = 0; y < bands->rows; y++) {
        if (!crosses_panel(bands, dips, y))
            continue;
        for (guint i = y * columns; i < (y + 1) * columns; i++) {
            if (dips[i] >= DEEPEST_BAND && dips[i] < NEGLIGIBLE_DIP)
                bands->factors[i] *= dips[i];
        }
    }
}

/* Sets the cells that see the display pixel at @centre. */
static void paint_pixel(QcPoint centre, QcPoint right, QcPoint down, QcPoint scale, float factor,
                        QcResponse *response)
{
    for (guint spot = 0; spot < SPOTS_A_SIDE * SPOTS_A_SIDE; spot++) {
        guint spot_row = spot / SPOTS_A_SIDE;
        double u = (spot % SPOTS_A_SIDE + 0.5) / SPOTS_A_SIDE - 0.5;
        double v = (spot_row + 0.5) / SPOTS_A_SIDE - 0.5;
        double column = (centre.x + u * right.x + v * down.x + 0.5) * scale.x;
        double row = (centre.y + u * right.y + v * down.y + 0.5) * scale.y;
        if (column >= 0 && row >= 0 && column < response->columns && row < response->rows)
            response->cells[(guint)row * response->columns + (guint)column] = factor;
    }
}

QcResponse qc_shots_measure_bands(const QcShots *shots, const QcAnalysis *analysis)
{
    const QcPanelSpec *panel = &analysis->panel;
    const QcImage *image = qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image;
    guint strips = MAX(panel->width / STRIP_PIXELS, 1);
    g_autofree Piece *pieces = g_new(Piece, strips * panel->height);
    g_autofree float *factors = g_new(float, panel->width * panel->height);
    Bands bands = { strips, panel->width, panel->height, pieces, factors };
    measure_pieces(shots, analysis, &bands);
    choose_level(&bands);
    if (stand_still(&bands))
        add_standing_dips(&bands, analysis->luminance);

    double cell = MAX(qc_grid_pitch(&analysis->grid) / CELLS_A_PIXEL, 1);
    QcResponse response = qc_response_new(ceil(image->width / cell), ceil(image->height / cell));
    QcPoint scale = { (double)response.columns / image->width,
                      (double)response.rows / image->height };
    for (guint y = 0; y < panel->height; y++) {
        QcPoint right, down;
        qc_grid_steps(&analysis->grid, panel->width / 2.0, y, &right, &down);
        for (guint x = 0; x < panel->width; x++)
            paint_pixel(qc_grid_map(&analysis->grid, x, y), right, down, scale,
                        factors[y * panel->width + x], &response);
    }
    return response;
}
