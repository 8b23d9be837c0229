#include "tests_seq/optics/measure/lattice.h"

#include <complex.h>
#include <math.h>

#include "tests_seq/optics/measure/sampler.h"

/* A window is SIDE by SIDE camera pixels, evenly spaced. */
enum { SIDE = 32, LOWEST_BIN = 2, HIGHEST_BIN = 14 };
/* Display pixels between the places where the phases are read. */
enum { PATCH_SPACING = 14, PATCH_INSET = 3 };

/* Display pixels. Light this far to one side of a window means that the other side is dead. */
#define MOST_LEAN 0.12
/* Display pixels from the guess. At 1 a pixel cannot be told from the next but one. */
#define NEAR 0.35
#define FAR 0.85

enum { CACHE_LINE = 64 };

typedef struct {
    int side, stride;
    QcPoint first; /* the top left sample, in the picture */
    int values[SIDE][SIDE];
} Window;

static const float *hann(int side)
{
    static float tapers[SIDE + 1][SIDE];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int length = 1; length <= SIDE; length++)
            for (int k = 0; k < length; k++)
                tapers[length][k] = 0.5 - 0.5 * cos(2 * G_PI * (k + 0.5) / length);
        g_once_init_leave(&ready, 1);
    }
    return tapers[side];
}

typedef struct {
    const guint8 *first;
    gsize across, down;
} Samples;

static Samples fetch_samples(const QcImage *picture, guint channel, const Window *window)
{
    gsize index = (gsize)window->first.y * picture->width + (gsize)window->first.x;
    gsize step = (gsize)window->stride * picture->channels;
    Samples samples = { picture->pixels + index * picture->channels + channel % picture->channels,
                        step, step * picture->width };
    for (int y = 0; y < window->side; y++)
        for (gsize at = 0; at < window->side * step + CACHE_LINE / 2; at += CACHE_LINE)
            qc_prefetch_far(samples.first + y * samples.down + at);
    return samples;
}

/* A window that would cross the frame's edge is moved inside. Codes serve as well as linear light,
 * since a pixel's spot is symmetric in both. */
static gboolean read_window(const QcLattice *lattice, QcPoint centre, int side, int stride,
                            Window *window)
{
    const QcImage *picture = lattice->checker;
    int span = (side - 1) * stride;
    if (span >= (int)MIN(picture->width, picture->height) ||
        !(centre.x >= 0 && centre.y >= 0 && centre.x < picture->width &&
          centre.y < picture->height))
        return FALSE;
    int left = CLAMP((int)(centre.x - span / 2.0 + 0.5), 0, (int)picture->width - 1 - span);
    int top = CLAMP((int)(centre.y - span / 2.0 + 0.5), 0, (int)picture->height - 1 - span);

    memset(window->values, 0, sizeof window->values);
    window->side = side;
    window->stride = stride;
    window->first = (QcPoint){ left, top };
    Samples checker = fetch_samples(picture, lattice->channel, window);
    Samples inverse = fetch_samples(lattice->inverse, lattice->channel, window);
    for (int y = 0; y < side; y++) {
        const guint8 *lit = checker.first + y * checker.down,
                     *dark = inverse.first + y * inverse.down;
#pragma GCC unroll 4
        for (int x = 0; x < side; x++)
            window->values[y][x] = lit[x * checker.across] - dark[x * inverse.across];
    }
    return TRUE;
}

typedef struct {
    float real[SIDE], imaginary[SIDE];
} Wave;

/* exp(-i (@phase + k * @rate)) for each k, tapered towards both ends. */
static void make_wave(double phase, double rate, int count, Wave *wave)
{
    float real = cosf(phase), imaginary = -sinf(phase), turn_real = cosf(rate),
          turn_imaginary = -sinf(rate);
    const float *taper = hann(count);
    for (int k = 0; k < count; k++) {
        wave->real[k] = real * taper[k];
        wave->imaginary[k] = imaginary * taper[k];
        float turned = real * turn_real - imaginary * turn_imaginary;
        imaginary = real * turn_imaginary + imaginary * turn_real;
        real = turned;
    }
}

/* Sums each column of the window against @down. */
QC_VECTORISED static void project_columns(const Window *restrict window, const Wave *restrict down,
                                          Wave *restrict columns)
{
    Wave sums = { 0 };
    for (int y = 0; y < window->side; y++) {
        for (int x = 0; x < SIDE; x++) {
            sums.real[x] += window->values[y][x] * down->real[y];
            sums.imaginary[x] += window->values[y][x] * down->imaginary[y];
        }
    }
    *columns = sums;
}

QC_VECTORISED static float complex dot(const Wave *a, const Wave *b, int count)
{
    float real = 0, imaginary = 0;
    for (int k = 0; k < count; k++) {
        real += a->real[k] * b->real[k] - a->imaginary[k] * b->imaginary[k];
        imaginary += a->real[k] * b->imaginary[k] + a->imaginary[k] * b->real[k];
    }
    return real + imaginary * I;
}

/* The wave of @rate radians per camera pixel in the window, with its phase counted at @origin. */
static float complex demodulate(const Window *window, QcPoint rate, QcPoint origin)
{
    Wave across, down, columns;
    make_wave(rate.x * (window->first.x - origin.x), rate.x * window->stride, window->side,
              &across);
    make_wave(rate.y * (window->first.y - origin.y), rate.y * window->stride, window->side, &down);
    project_columns(window, &down, &columns);
    return dot(&columns, &across, window->side) / (window->side * window->side);
}

/* From the window's middle to the middle of the light in it, in camera pixels. */
QC_VECTORISED static QcPoint lean_of(const Window *window)
{
    const float *taper = hann(window->side);
    float middle = (window->side - 1) / 2.0F, columns[SIDE] = { 0 }, moments[SIDE] = { 0 };
    for (int y = 0; y < window->side; y++) {
        for (int x = 0; x < SIDE; x++) {
            float power = window->values[y][x] * window->values[y][x] * taper[y];
            columns[x] += power;
            moments[x] += power * (y - middle);
        }
    }
    float sum = 1e-6F, across = 0, down = 0;
    for (int x = 0; x < SIDE; x++) {
        sum += columns[x] * taper[x];
        across += columns[x] * taper[x] * (x - middle);
        down += moments[x] * taper[x];
    }
    return (QcPoint){ window->stride * across / sum, window->stride * down / sum };
}

static double peak_offset(double before, double peak, double after)
{
    before = log(before + 1e-6), peak = log(peak + 1e-6), after = log(after + 1e-6);
    double bend = before - 2 * peak + after;
    return bend < 0 ? CLAMP(0.5 * (before - after) / bend, -1, 1) : 0;
}

/* The strongest wave that runs roughly diagonally: down to the right for a @slope of 1, up for -1.
 */
static QcPoint strongest_diagonal(const Window *window, int slope)
{
    Wave across[HIGHEST_BIN + 2], down, columns;
    float power[HIGHEST_BIN + 2][HIGHEST_BIN + 2];
    for (int x = 1; x <= HIGHEST_BIN + 1; x++)
        make_wave(0, 2 * G_PI * x / SIDE, SIDE, &across[x]);
    for (int y = 1; y <= HIGHEST_BIN + 1; y++) {
        make_wave(0, 2 * G_PI * y * slope / SIDE, SIDE, &down);
        project_columns(window, &down, &columns);
        for (int x = 1; x <= HIGHEST_BIN + 1; x++) {
            float complex sum = dot(&columns, &across[x], SIDE);
            power[y][x] = crealf(sum) * crealf(sum) + cimagf(sum) * cimagf(sum);
        }
    }
    int best_x = LOWEST_BIN, best_y = LOWEST_BIN;
    for (int y = LOWEST_BIN; y <= HIGHEST_BIN; y++) {
        for (int x = MAX(LOWEST_BIN, (y + 1) / 2); x <= MIN(HIGHEST_BIN, 2 * y); x++) {
            if (power[y][x] > power[best_y][best_x]) {
                best_x = x;
                best_y = y;
            }
        }
    }
    const float *row = power[best_y];
    double per_bin = 2 * G_PI / (SIDE * window->stride);
    return (QcPoint){ per_bin *
                          (best_x + peak_offset(row[best_x - 1], row[best_x], row[best_x + 1])),
                      per_bin * slope *
                          (best_y + peak_offset(power[best_y - 1][best_x], row[best_x],
                                                power[best_y + 1][best_x])) };
}

typedef struct {
    QcPoint position; /* of the pixel's centre in the picture */
    double amplitude;
    double error; /* how far that was from the grid's guess, in display pixels */
    QcPoint lean; /* towards the side of the window that works, in display pixels */
} Sighting;

/* Measures where display pixel (@x, @y), which is lit in the checker, really is. */
static Sighting sight(const QcLattice *lattice, const QcGrid *grid, double x, double y)
{
    QcPoint guess = qc_grid_map(grid, x, y), right, down;
    qc_grid_steps(grid, x, y, &right, &down);
    double area = right.x * down.y - right.y * down.x, pitch = sqrt(fabs(area));
    Window window;
    if (!(pitch > 1 && pitch < 1000))
        return (Sighting){ 0 };
    int stride = MAX(1, (int)(pitch / 4 + 0.6));
    if (!read_window(lattice, guess, CLAMP((int)(5 * pitch / stride), 8, SIDE), stride, &window))
        return (Sighting){ 0 };
    QcPoint per_x = { G_PI * down.y / area, -G_PI * down.x / area };
    QcPoint per_y = { -G_PI * right.y / area, G_PI * right.x / area };
    float complex falling =
        demodulate(&window, (QcPoint){ per_x.x + per_y.x, per_x.y + per_y.y }, guess);
    float complex rising =
        demodulate(&window, (QcPoint){ per_x.x - per_y.x, per_x.y - per_y.y }, guess);
    double sum = -cargf(falling) / G_PI, difference = -cargf(rising) / G_PI;
    double dx = (sum + difference) / 2, dy = (sum - difference) / 2;
    QcPoint lean = lean_of(&window);
    return (Sighting){
        { guess.x + dx * right.x + dy * down.x, guess.y + dx * right.y + dy * down.y },
        MIN(cabsf(falling), cabsf(rising)),
        fmax(fabs(dx), fabs(dy)),
        { (lean.x * per_x.x + lean.y * per_x.y) / G_PI,
          (lean.x * per_y.x + lean.y * per_y.y) / G_PI },
    };
}

static double step_off(double lean)
{
    return fabs(lean) > MOST_LEAN ? copysign(2, lean) : 0;
}

/* A window that lies partly on a dead area pulls the phases aside, so @pixel is moved off it, to
 * another that is lit in the checker. */
static Sighting sight_near(const QcLattice *lattice, const QcGrid *grid, QcPoint *pixel)
{
    Sighting seen = sight(lattice, grid, pixel->x, pixel->y);
    for (int moves = 0; moves < 2 && hypot(seen.lean.x, seen.lean.y) > MOST_LEAN; moves++) {
        QcPoint moved = { pixel->x + step_off(seen.lean.x), pixel->y + step_off(seen.lean.y) };
        Sighting other = sight(lattice, grid, moved.x, moved.y);
        if (other.amplitude <= seen.amplitude)
            break;
        *pixel = moved;
        seen = other;
    }
    return seen;
}

typedef enum { MISSED, FOUND_NEARBY, FOUND } Finding;

/* Adds the pixel to the fit, unless the waves there are too faint or beyond @reach. */
static Finding add_sighting(const QcLattice *lattice, const QcGrid *guess, QcGridFit *fit,
                            QcPoint wanted, double reach)
{
    QcPoint pixel = wanted;
    /* The waves break at the gap of two-colour glass. */
    double split = guess->split_row - 0.5;
    while (guess->split_gap > 0 && fabs(pixel.y - split) < PATCH_INSET)
        pixel.y += copysign(2, pixel.y - split);
    Sighting seen = sight_near(lattice, guess, &pixel);
    double strength = seen.amplitude / lattice->amplitude;
    if (strength < 0.2 || seen.error > reach)
        return MISSED;
    /* The pull is about two fifths of the lean; a weight of 1 stands for a fiftieth of a pixel. */
    double doubt = 1 + 400 * (seen.lean.x * seen.lean.x + seen.lean.y * seen.lean.y);
    qc_grid_fit_add(fit, pixel, seen.position, fmin(1, strength * strength) / doubt);
    return pixel.x == wanted.x && pixel.y == wanted.y ? FOUND : FOUND_NEARBY;
}

/* Starts a fit that is held to @grid near its origin, lightly enough for sightings to overrule. */
static void start_fit(QcGridFit *fit, const QcGrid *grid, QcPoint origin, double scale)
{
    qc_grid_fit_init(fit, origin, scale);
    fit->grid.split_row = grid->split_row;
    fit->grid.split_gap = grid->split_gap;
    for (int corner = 0; corner < 4; corner++) {
        QcPoint at = { grid->origin.x + (corner & 1 ? 4 : -4),
                       grid->origin.y + (corner & 2 ? 4 : -4) };
        qc_grid_fit_add(fit, at, qc_grid_map(grid, at.x, at.y), 0.005);
    }
}

gboolean qc_lattice_find(QcLattice *lattice, QcPoint seed, double rough_pitch, QcGrid *grid)
{
    Window window;
    int widest = (int)(MIN(lattice->checker->width, lattice->checker->height) - 1) / (SIDE - 1);
    if (!read_window(lattice, seed, SIDE, MAX(1, MIN((int)(rough_pitch / 2.5 + 0.5), widest)),
                     &window))
        return FALSE;
    QcPoint falling = strongest_diagonal(&window, 1), rising = strongest_diagonal(&window, -1);
    QcPoint per_x = { (falling.x + rising.x) / (2 * G_PI), (falling.y + rising.y) / (2 * G_PI) };
    QcPoint per_y = { (falling.x - rising.x) / (2 * G_PI), (falling.y - rising.y) / (2 * G_PI) };
    double area = per_x.x * per_y.y - per_x.y * per_y.x;
    *grid = (QcGrid){
        .scale = 1,
        .terms = { seed, { per_y.y / area, -per_y.x / area }, { -per_x.y / area, per_x.x / area } }
    };

    Sighting centre = sight_near(lattice, grid, &(QcPoint){ 0, 0 });
    if (centre.amplitude < 0.05)
        return FALSE;
    lattice->amplitude = centre.amplitude;
    grid->terms[0] = centre.position;

    QcGridFit fit;
    start_fit(&fit, grid, grid->origin, 64);
    int found = 0;
    for (int corner = 0; corner < 4; corner++) {
        Finding finding = add_sighting(lattice, grid, &fit,
                                       (QcPoint){ corner & 1 ? 5 : -5, corner & 2 ? 3 : -3 }, NEAR);
        if (lattice->sound_seed_only && finding != FOUND)
            return FALSE;
        found += finding != MISSED;
    }
    if (found < 2 || !qc_grid_fit_solve(&fit))
        return FALSE;
    *grid = fit.grid;
    return TRUE;
}

typedef struct {
    int x, y;
    double distance;
} Place;

static int nearest_first(gconstpointer a, gconstpointer b)
{
    double first = ((const Place *)a)->distance, second = ((const Place *)b)->distance;
    return (first > second) - (first < second);
}

/* Pixels that are lit in the checker, spread over the panel, in order of distance from @seed. */
static GArray *places_from(QcPoint seed, QcSize panel)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(Place));
    int span_x = panel.width - 1 - 2 * PATCH_INSET, span_y = panel.height - 1 - 2 * PATCH_INSET;
    int columns = MAX(3, (span_x + PATCH_SPACING - 1) / PATCH_SPACING);
    int rows = MAX(3, (span_y + PATCH_SPACING - 1) / PATCH_SPACING);
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            Place place = { PATCH_INSET + span_x * column / columns,
                            PATCH_INSET + span_y * row / rows };
            if ((place.x + place.y + (int)seed.x + (int)seed.y) % 2 != 0)
                place.x += column == 0 ? 1 : -1;
            place.distance = hypot(place.x - seed.x, place.y - seed.y);
            g_array_append_val(places, place);
        }
    }
    g_array_sort(places, nearest_first);
    return places;
}

/* Takes the places that it finds out of @places, and keeps @grid up with @fit. A place that was too
 * far from the guess may be found once its neighbours have been. */
static void find_places(const QcLattice *lattice, GArray *places, QcGridFit *fit, QcGrid *grid)
{
    for (guint before = G_MAXUINT; places->len > 0 && places->len < before;) {
        double solved_to = -PATCH_SPACING;
        guint left = 0;
        before = places->len;
        for (guint i = 0; i < before; i++) {
            Place place = g_array_index(places, Place, i);
            if (place.distance - solved_to > PATCH_SPACING / 3.0 && qc_grid_fit_solve(fit)) {
                *grid = fit->grid;
                solved_to = place.distance;
            }
            if (add_sighting(lattice, grid, fit, (QcPoint){ place.x, place.y }, NEAR) == MISSED)
                g_array_index(places, Place, left++) = place;
        }
        g_array_set_size(places, left);
    }
    if (qc_grid_fit_solve(fit))
        *grid = fit->grid;
}

/* Beyond a wide dead band the guess is poor. The nearest place there gives the fit a foothold. */
static gboolean cross_gap(const QcLattice *lattice, GArray *places, QcGridFit *fit,
                          const QcGrid *grid)
{
    for (guint i = 0; i < places->len; i++) {
        Place place = g_array_index(places, Place, i);
        if (add_sighting(lattice, grid, fit, (QcPoint){ place.x, place.y }, FAR) != MISSED) {
            g_array_remove_index(places, i);
            return TRUE;
        }
    }
    return FALSE;
}

void qc_lattice_follow(const QcLattice *lattice, QcSize panel, QcGrid *grid)
{
    g_autoptr(GArray) places = places_from(grid->origin, panel);
    QcGridFit fit;
    start_fit(&fit, grid, (QcPoint){ (panel.width - 1) / 2.0, (panel.height - 1) / 2.0 },
              MAX(panel.width, panel.height) / 2.0);
    /* A ring about the seed gives the fit its curvature before it has to reach far. */
    static const QcPoint ring[] = { { -8, 0 }, { 8, 0 }, { 0, -8 }, { 0, 8 }, { 0, 0 } };
    for (guint k = 0; k < G_N_ELEMENTS(ring); k++)
        add_sighting(lattice, grid, &fit,
                     (QcPoint){ grid->origin.x + ring[k].x, grid->origin.y + ring[k].y }, NEAR);
    find_places(lattice, places, &fit, grid);
    for (int gap = 0; gap < 2 && cross_gap(lattice, places, &fit, grid); gap++)
        find_places(lattice, places, &fit, grid);
}
