#include "tests_seq/optics/measure/registration.h"

#include <glib/gi18n.h>
#include <math.h>

#include "tests_seq/optics/measure/lattice.h"
#include "tests_seq/optics/measure/sampler.h"
#include "tests_seq/optics/refusal.h"

/* The piece of the marker that is read around the seed. */
enum { CODE_WIDTH = 24, CODE_HEIGHT = 16, CODE_AREA = CODE_WIDTH * CODE_HEIGHT };
/* Radians. The lattice is found up to here. */
#define MOST_SLANT 0.35
#define NOT_THE_PATTERNS                                                                           \
    N_("The panel shows something other than the patterns: noise, or rows out of order.")
enum { MIRROR_X = 1, MIRROR_Y = 2, MIRRORINGS = 4 };

typedef struct {
    guint32 lit[CODE_HEIGHT], working[CODE_HEIGHT]; /* a bit for each pixel */
    int working_count;
} Code;

typedef struct {
    int x, y;  /* the panel's pixel at the seed */
    int score; /* pixels that agree less those that do not */
} Match;

typedef struct {
    QcSize size;
    const QcPictures *pictures;
    const QcImage *marker;
    const QcSurvey *survey;
    const QcPanelSpec *panel;
    const QcImage *on_glass; /* the marker, with dark rows for the gap of two-colour glass */
    double aspect;           /* of the pitches, across over down */
    double rough_pitch;
    guint quarter_turns;
    gboolean sound_seed_only;
    gboolean may_have_moved;
} Search;

static void read_block(const Search *search, const QcSampler *sampler, QcPattern pattern,
                       float *light)
{
    memset(light, 0, qc_size_area(sampler->size) * sizeof *light);
    qc_sampler_add(sampler, search->pictures->frames[pattern][0], 1, light, NULL);
    qc_sampler_add(sampler, search->pictures->frames[QC_PATTERN_ALL_OFF][0], -1, light, NULL);
}

static Code read_code(const Search *search, const QcGrid *grid)
{
    g_autoptr(QcSampler) sampler =
        qc_sampler_new(grid, -CODE_WIDTH / 2, -CODE_HEIGHT / 2, (QcSize){ CODE_WIDTH, CODE_HEIGHT },
                       search->pictures->frames[0][0]);
    float on[CODE_AREA], marker[CODE_AREA], floor = 0.45 * search->survey->level;
    if (search->panel->split_row > 0)
        floor /= 2;
    read_block(search, sampler, QC_PATTERN_ALL_ON, on);
    read_block(search, sampler, QC_PATTERN_MARKER, marker);
    Code code = { 0 };
    float sum = 0;
    for (int i = 0; i < CODE_AREA; i++) {
        if (on[i] > floor) {
            code.working[i / CODE_WIDTH] |= 1U << i % CODE_WIDTH;
            code.working_count++;
            sum += marker[i] / on[i];
        }
    }
    for (int i = 0; i < CODE_AREA; i++)
        if (marker[i] * code.working_count > sum * on[i])
            code.lit[i / CODE_WIDTH] |= 1U << i % CODE_WIDTH;
    return code;
}

/* The best match with the seed on column @x and one of the rows from @top to @bottom. */
QC_VECTORISED static void match_column(const Search *search, const Code *code, int mirror, int x,
                                       int top, int bottom, Match *best)
{
    int width = search->on_glass->width, height = search->on_glass->height;
    g_autofree guint32 *rows = g_new0(guint32, height);
    guint32 inside = 0;
    for (int bit = MAX(0, CODE_WIDTH / 2 - x); bit < MIN(CODE_WIDTH, width + CODE_WIDTH / 2 - x);
         bit++) {
        int column = x - CODE_WIDTH / 2 + bit;
        const guint8 *pixels =
            search->on_glass->pixels + (mirror & MIRROR_X ? width - 1 - column : column);
        inside |= 1U << bit;
        for (int y = MAX(0, top - CODE_HEIGHT / 2); y < MIN(height, bottom + CODE_HEIGHT / 2); y++)
            rows[y] |= (pixels[(mirror & MIRROR_Y ? height - 1 - y : y) * width] & 1U) << bit;
    }
    for (int y = top; y <= bottom; y++) {
        int score = 0, first = y - CODE_HEIGHT / 2;
        for (int row = MAX(0, -first); row < MIN(CODE_HEIGHT, height - first); row++) {
            guint32 counted = code->working[row] & inside;
            score += __builtin_popcount(counted) -
                     2 * __builtin_popcount((code->lit[row] ^ rows[first + row]) & counted);
        }
        if (score > best->score)
            *best = (Match){ x, y, score };
    }
}

/* Tries every place within @reach pixels of the panel's middle. */
static Match match_code(const Search *search, const Code *code, int mirror, int reach)
{
    int width = search->on_glass->width, height = search->on_glass->height;
    Match best = { 0 };
    for (int x = MAX(0, width / 2 - reach); x <= MIN(width - 1, width / 2 + reach); x++)
        match_column(search, code, mirror, x, MAX(0, height / 2 - reach),
                     MIN(height - 1, height / 2 + reach), &best);
    return best;
}

/* Chance alone reaches about four standard deviations somewhere on a panel. */
static gboolean convincing(const Code *code, Match match, double share)
{
    return match.score > 6.5 * sqrt(code->working_count) &&
           match.score > share * code->working_count;
}

/* Returns the mirroring in which the marker is found about @grid's origin, or MIRRORINGS. */
static int find_code(const Search *search, const QcGrid *grid, Match *match)
{
    Code code = read_code(search, grid);
    /* A strip along the panel's edge is mostly frame, which matches in any direction, and so
     * does a corner in part. */
    if (search->may_have_moved && code.working_count < 2 * CODE_AREA / 5)
        return MIRRORINGS;
    *match = match_code(search, &code, 0, 6);
    if (convincing(&code, *match, 0.8))
        return 0;
    for (int mirror = 0; mirror < MIRRORINGS; mirror++) {
        *match = match_code(search, &code, mirror, G_MAXINT16);
        if (convincing(&code, *match, search->may_have_moved ? 0.8 : 0.55))
            return mirror;
    }
    return MIRRORINGS;
}

/* The marker's picture may lie between the checker's pixels. */
static int find_moved_code(const Search *search, const QcGrid *grid, Match *match)
{
    QcPoint right, down;
    qc_grid_steps(grid, 0, 0, &right, &down);
    for (int half = 0; half < (search->may_have_moved ? 4 : 1); half++) {
        QcGrid moved = *grid;
        moved.terms[0] =
            qc_point_step(grid->terms[0], right, down, half & 1 ? 0.5 : 0, half & 2 ? 0.5 : 0);
        int mirror = find_code(search, &moved, match);
        if (mirror < MIRRORINGS)
            return mirror;
    }
    return MIRRORINGS;
}

static gboolean register_from(const Search *search, QcPoint seed, QcRegistration *registration)
{
    static const char *const mirrorings[MIRRORINGS] = {
        NULL, N_("The picture is mirrored left to right."),
        N_("The picture is mirrored top to bottom."), N_("The picture is turned by 180 degrees.")
    };
    const QcPictures *pictures = search->pictures;
    QcPattern opposite = search->may_have_moved ? QC_PATTERN_ALL_OFF : QC_PATTERN_CHECKER_INVERSE;
    QcLattice lattice = { pictures->frames[QC_PATTERN_CHECKER][0], pictures->frames[opposite][0],
                          search->survey->channel, search->sound_seed_only };
    QcGrid grid;
    if (!qc_lattice_find(&lattice, seed, search->rough_pitch, &grid))
        return FALSE;
    for (guint turn = 0; turn < search->quarter_turns % 4; turn++)
        qc_grid_turn(&grid);
    /* Rows out of order can form a lattice too, of the wrong proportions. */
    double aspect =
        hypot(grid.terms[1].x, grid.terms[1].y) / hypot(grid.terms[2].x, grid.terms[2].y);
    if (fabs(log(aspect / search->aspect)) > 0.25)
        return FALSE;
    Match match;
    int mirror = find_moved_code(search, &grid, &match);
    int split = search->panel->split_row, gap = search->on_glass->height - search->size.height;
    /* Beside the gap, the lattice may be that of one colour and the code that of the other. */
    if (mirror == MIRRORINGS || (gap > 0 && match.y > split - 4 && match.y < split + gap + 3))
        return FALSE;
    grid.origin = (QcPoint){ match.x, match.y < split ? match.y : match.y - gap };
    grid.split_row = split;
    grid.split_gap = search->panel->split_gap;
    qc_lattice_follow(&lattice, search->size, &grid);
    *registration = (QcRegistration){ qc_poses_still(&grid), mirrorings[mirror] };
    return TRUE;
}

/* A seed beside a dead area gives a poor start, so it serves only if there is no other. */
static gboolean register_from_any(Search *search, const QcPoint seeds[QC_SURVEY_SEEDS],
                                  QcRegistration *registration)
{
    for (int attempt = 0; attempt < 2 * QC_SURVEY_SEEDS; attempt++) {
        search->sound_seed_only = attempt < QC_SURVEY_SEEDS;
        if (register_from(search, seeds[attempt % QC_SURVEY_SEEDS], registration))
            return TRUE;
    }
    return FALSE;
}

/* Takes for granted neither that the pictures coincide nor that the lit part is one panel. */
static gboolean register_loosely(Search search, guint more_turns, QcRegistration *registration)
{
    search.may_have_moved = TRUE;
    search.quarter_turns += more_turns;
    if (more_turns == 0 && register_from_any(&search, search.survey->seeds, registration))
        return TRUE;
    search.rough_pitch = 0.85 * sqrt(search.survey->area / qc_size_area(search.size));
    return register_from_any(&search, search.survey->lit_places, registration);
}

/* Whether the camera pixel @index lies clear of the edge to which the sampler holds its readings.
 */
static gboolean is_in_view(const QcSampler *sampler, const QcImage *frame, guint32 index)
{
    int x = index % frame->width, y = index / frame->width, rim = sampler->spacing;
    return MIN(x, y) > rim && x < (int)frame->width - 2 - rim && y < (int)frame->height - 1 - rim;
}

/* Whether this @share of the working pixels show the marker. A stray piece of it can put the grid
 * anywhere, but a panel that is really cut off works right up to the frame's edge. */
static gboolean shows_marker_in_view(const Search *search, const QcGrid *grid, double share)
{
    const QcImage *frame = search->pictures->frames[0][0];
    int area = qc_size_area(search->size), width = search->size.width;
    int working = 0, agreeing = 0, at_edge = 0, working_at_edge = 0;
    g_autoptr(QcSampler) sampler = qc_sampler_new(grid, 0, 0, search->size, frame);
    g_autofree float *on = g_new(float, area);
    g_autofree float *marker = g_new(float, area);
    read_block(search, sampler, QC_PATTERN_ALL_ON, on);
    read_block(search, sampler, QC_PATTERN_MARKER, marker);
    for (int i = 0; i < area; i++) {
        if (!is_in_view(sampler, frame, sampler->centres[i]))
            continue;
        gboolean works = on[i] > 0.45 * search->survey->level;
        const int beside[4] = { i % width > 0 ? i - 1 : i, (i + 1) % width > 0 ? i + 1 : i,
                                i >= width ? i - width : i, i + width < area ? i + width : i };
        for (int k = 0; k < 4; k++) {
            gboolean edge = !is_in_view(sampler, frame, sampler->centres[beside[k]]);
            at_edge += edge;
            working_at_edge += edge && works;
        }
        working += works;
        agreeing += works && (marker[i] > on[i] / 2) == (search->marker->pixels[i] != 0);
    }
    return working_at_edge >= 0.35 * at_edge && agreeing > share * working;
}

/* RAM that was never written is lit whatever the pattern; glare has no speckle. */
static gboolean is_speckled(const Search *search, const QcSampler *line)
{
    int length = qc_size_area(line->size), steps = 0;
    g_autofree float *light = g_new0(float, length);
    qc_sampler_add(line, search->pictures->frames[QC_PATTERN_ALL_OFF][0], 1, light, NULL);
    for (int i = 1; i < length; i++)
        steps += fabsf(light[i] - light[i - 1]) > 0.5 * search->survey->level;
    return steps > length / 5;
}

/* Whether a line of the grid, from display pixel (@left, @top), lies on working glass. */
static gboolean is_on_glass(const Search *search, const QcGrid *grid, int left, int top,
                            QcSize size)
{
    const QcImage *frame = search->pictures->frames[0][0];
    int length = qc_size_area(size), lit = 0;
    g_autoptr(QcSampler) sampler = qc_sampler_new(grid, left, top, size, frame);
    g_autofree float *light = g_new(float, length);
    read_block(search, sampler, QC_PATTERN_ALL_ON, light);
    for (int i = 0; i < length; i++)
        lit += light[i] > 0.6 * search->survey->level &&
               is_in_view(sampler, frame, sampler->centres[i]);
    return lit > length / 4 || is_speckled(search, sampler);
}

/* Such RAM may leave only one page to find the grid by, which is too little to measure with. */
static gboolean shows_unwritten_ram(const Search *search, const QcGrid *grid)
{
    int speckled = 0;
    for (int part = 1; part <= 3; part++) {
        g_autoptr(QcSampler) sampler =
            qc_sampler_new(grid, 0, part * search->size.height / 4,
                           (QcSize){ search->size.width, 1 }, search->pictures->frames[0][0]);
        speckled += is_speckled(search, sampler);
    }
    return speckled >= 2;
}

/* A picture that is shifted takes the grid along, which leaves working pixels beyond one side.
 * Returns what to tell the user, or NULL. */
static const char *describe_shift(const Search *search, const QcGrid *grid)
{
    static const char shifted[] = N_("The picture is shifted on the glass.");
    int width = search->size.width, height = search->size.height;
    QcSize row = { width, 1 }, column = { 1, height };
    if (is_on_glass(search, grid, 0, -1, row) || is_on_glass(search, grid, 0, height, row))
        return shifted;
    for (int step = -1; step <= 1; step += 2) {
        int first = step < 0 ? -1 : width, spare = 0;
        while (spare < 3 && is_on_glass(search, grid, first + spare * step, 0, column))
            spare++;
        if (spare == 2)
            return N_(
                "The picture is shifted by two columns, as on an SH1106 driven as an SSD1306.");
        if (spare > 0)
            return shifted;
    }
    return NULL;
}

static gboolean within_frame(const QcGrid *grid, QcSize size, const QcImage *frame)
{
    enum { STEPS = 4 };
    double rim = qc_grid_pitch(grid) / 4;
    for (int row = 0; row <= STEPS; row++) {
        for (int column = 0; column <= STEPS; column++) {
            QcPoint at = qc_grid_map(grid, (size.width - 1.0) * column / STEPS,
                                     (size.height - 1.0) * row / STEPS);
            if (!(at.x >= rim && at.y >= rim && at.x <= frame->width - 1 - rim &&
                  at.y <= frame->height - 1 - rim))
                return FALSE;
        }
    }
    return TRUE;
}

static QcGrid outline_grid(const Search *search)
{
    const QcSurvey *survey = search->survey;
    double pitch = search->rough_pitch;
    QcGrid grid = {
        .origin = { (search->size.width - 1) / 2.0, (search->size.height - 1) / 2.0 },
        .scale = 1,
        .terms = { { (survey->least.x + survey->most.x) / 2,
                     (survey->least.y + survey->most.y) / 2 },
                   { pitch, 0 },
                   { 0, pitch } },
    };
    for (guint turn = 0; turn < search->quarter_turns % 4; turn++)
        qc_grid_turn(&grid);
    return grid;
}

/* By the outline alone, which tells only of a panel that is plainly longer one way. */
static gboolean lies_askew(const Search *search)
{
    double shape = search->size.width * search->aspect / search->size.height;
    double expected = (shape < 1) != search->quarter_turns % 2 ? G_PI / 2 : 0;
    return fmin(fmax(shape, 1 / shape), search->survey->elongation) > 1.25 &&
           fabs(search->survey->slant - expected) > MOST_SLANT;
}

static gboolean is_blurred(const QcSurvey *survey)
{
    return fabs(survey->marker_mean - 0.5) < 0.2 && survey->marker_variance < 0.07;
}

/* No part of the marker was recognised. The module is blamed only if the pictures are sound. */
static gboolean explain_failure(const Search *search, QcRegistration *registration, GError **error)
{
    const QcSurvey *survey = search->survey;
    if (survey->level < 0.02)
        return qc_refuse_dark(error);
    if (survey->clipped_share > 0.5)
        return qc_refuse_clipped(error);
    if (search->rough_pitch < 0.9 * QC_LEAST_PITCH && survey->touches_frame)
        return qc_refuse_cut_off(error);
    if (search->rough_pitch < 0.9 * QC_LEAST_PITCH)
        return qc_refuse_coarse(search->rough_pitch, QC_LEAST_PITCH, error);
    if (is_blurred(survey))
        return qc_refuse_blurred(error);
    if (lies_askew(search))
        return qc_refuse_rotated(error);
    QcGrid grid = outline_grid(search);
    *registration = (QcRegistration){ qc_poses_still(&grid), NOT_THE_PATTERNS };
    return TRUE;
}

static QcImage *marker_on_glass(const QcPanelSpec *panel, const QcImage *marker)
{
    gsize width = panel->width, gap = lround(panel->split_gap), upper = panel->split_row * width;
    QcImage *image = qc_image_new(width, panel->height + gap, 1);
    memcpy(image->pixels, marker->pixels, upper);
    memcpy(image->pixels + upper + gap * width, marker->pixels + upper,
           width * panel->height - upper);
    return image;
}

/* Dead lines may shorten one side, and a tilt lengthens the other. */
static double pitch_of_outline(const Search *search)
{
    const QcSurvey *survey = search->survey;
    double sides[2] = { survey->most.x - survey->least.x, survey->most.y - survey->least.y };
    int width = search->size.width, height = search->size.height,
        turned = search->quarter_turns % 2;
    return fmax(sides[turned] / (width + 0.02 * height), sides[!turned] / (height + 0.02 * width));
}

static gboolean check_view(const Search *search, QcRegistration *registration, GError **error)
{
    const QcGrid *grid = &registration->poses.grids[QC_PATTERN_ALL_ON];
    double pitch = qc_grid_pitch(grid);
    if (pitch < 0.99 * QC_LEAST_PITCH)
        return qc_refuse_coarse(pitch, QC_LEAST_PITCH, error);
    if (!registration->wrong && search->survey->clipped_share < 0.5)
        registration->wrong = describe_shift(search, grid);
    if (!registration->wrong && shows_unwritten_ram(search, grid))
        registration->wrong = NOT_THE_PATTERNS;
    if (registration->wrong && is_blurred(search->survey))
        return qc_refuse_blurred(error);
    gboolean whole = within_frame(grid, search->size, search->pictures->frames[0][0]);
    if (!registration->wrong && !whole)
        return shows_marker_in_view(search, grid, 0.8)
                   ? qc_refuse_cut_off(error)
                   : explain_failure(search, registration, error);
    return !qc_survey_finds_second_panel(search->pictures, search->survey, grid, search->size,
                                         !registration->wrong) ||
           qc_refuse_two_panels(error);
}

static gboolean align(const Search *search, QcRegistration *registration, GError **error)
{
    QcMotionSearch motion = { search->pictures, search->marker, search->survey };
    QcGrid grid = registration->poses.grids[0];
    if (registration->wrong || search->survey->clipped_share >= 0.5 ||
        qc_motion_align(&motion, &grid, &registration->poses))
        return TRUE;
    /* Rows out of order, or noise, can look like a marker that lies elsewhere, but not all over. */
    double worked =
        search->survey->area / (pow(qc_grid_pitch(&grid), 2) * qc_size_area(search->size));
    return worked < (search->panel->split_row > 0 ? 0.2 : 0.55) ||
           !shows_marker_in_view(search, &registration->poses.grids[0], 0.85) ||
           qc_refuse_moved(error);
}

gboolean qc_register(const QcPanelSpec *panel, const QcPictures *pictures, const QcImage *marker,
                     const QcSurvey *survey, QcRegistration *registration, GError **error)
{
    g_autoptr(QcImage) on_glass = marker_on_glass(panel, marker);
    Search search = { { panel->width, panel->height },
                      pictures,
                      marker,
                      survey,
                      panel,
                      on_glass,
                      1,
                      .quarter_turns = pictures->view.quarter_turns + 2 * pictures->upside_down };
    if (panel->pitch_x_m > 0 && panel->pitch_y_m > 0)
        search.aspect = panel->pitch_x_m / panel->pitch_y_m;
    search.rough_pitch = pitch_of_outline(&search);
    gboolean found = register_from_any(&search, survey->seeds, registration);
    if (found &&
        (registration->wrong || qc_motion_is_still(&(QcMotionSearch){ pictures, marker, survey },
                                                   &registration->poses.grids[0])))
        return check_view(&search, registration, error);
    if (register_loosely(search, 0, registration) || found)
        return align(&search, registration, error) && check_view(&search, registration, error);
    if (register_loosely(search, 1, registration))
        return qc_refuse_rotated(error);
    return explain_failure(&search, registration, error);
}
