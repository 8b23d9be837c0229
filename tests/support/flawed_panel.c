#include "tests/support/flawed_panel.h"

#include <math.h>

static const struct {
    const char *name, *kind_name;
} kinds[FLAW_COUNT] = {
    { "good", NULL },
    { "no display", "no_display" },
    { "dead line", "missing_line" },
    { "broken line", "missing_line" },
    { "dim line", "missing_line" },
    { "alternate rows", "missing_line" },
    { "bridged lines", "pixel_short" },
    { "stuck pixel", "pixel_short" },
    { "tied pixel", "pixel_short" },
    { "dim pixel", "darker_pixel" },
    { "dead corner", "darker_pixel" },
    { "blotch", "non_uniform" },
    { "slope", "non_uniform" },
    { "shifted", "wrong_display" },
    { "mirrored", "wrong_display" },
    { "interleaved", "wrong_display" },
    { "RAM noise", "wrong_display" },
    { "faint line", "non_uniform" },
    { "bright line", "non_uniform" },
    { "bright pixel", "pixel_short" },
    { "glowing pixel", "pixel_short" },
    { "glowing line", "pixel_short" },
    { "dim cluster", "non_uniform" },
    { "burn-in", "non_uniform" },
    { "shrunk edge", "non_uniform" },
    { "flickering row", "missing_line" },
};

static const double faintest[FLAW_COUNT] = {
    [FLAW_FAINT_LINE] = 0.8,    [FLAW_BRIGHT_LINE] = 1.2,  [FLAW_BRIGHT_PIXEL] = 2,
    [FLAW_GLOWING_PIXEL] = 0.2, [FLAW_GLOWING_LINE] = 0.1, [FLAW_CLUSTER] = 0.76,
    [FLAW_BURN_IN] = 0.85,      [FLAW_SHRUNK_EDGE] = 0.5,
};

const char *flaw_name(FlawKind kind)
{
    return kinds[kind].name;
}

const char *flaw_class(FlawKind kind)
{
    return kinds[kind].kind_name;
}

static int random_place(GRand *random, int count)
{
    switch (g_rand_int_range(random, 0, 6)) {
    case 0:
        return 0;
    case 1:
        return count - 1;
    default:
        return g_rand_int_range(random, 0, count);
    }
}

Flaw flaw_random(FlawKind kind, const QcPanelSpec *panel, GRand *random)
{
    int width = panel->width, height = panel->height;
    Flaw flaw = { kind };
    flaw.x = random_place(random, width);
    flaw.y = random_place(random, height);
    flaw.column = g_rand_boolean(random);
    flaw.variant = g_rand_int(random) >> 8;
    double share = g_rand_double(random);
    if (kind == FLAW_BROKEN_LINE && flaw.column)
        flaw.y = 9 + share * (height - 18);
    else if (kind == FLAW_BROKEN_LINE)
        flaw.x = 9 + share * (width - 18);
    else if (kind == FLAW_DIM_PIXEL || kind == FLAW_DIM_LINE)
        flaw.level = fmin(share, 0.5);
    else if (kind == FLAW_STUCK_PIXEL)
        flaw.level = fmin(0.4 + share, 1);
    else if (kind == FLAW_BLOTCH || kind == FLAW_SLOPE)
        flaw.level = 0.2 + 0.3 * share;
    if (kind == FLAW_BRIDGE) {
        flaw.x = MIN(flaw.x, width - 2);
        flaw.y = MIN(flaw.y, height - 2);
    } else if (kind == FLAW_DEAD_CORNER) {
        flaw.x = flaw.variant & 1 ? width - 1 : 0;
        flaw.y = flaw.variant & 2 ? height - 1 : 0;
    }
    flaw.radius = g_rand_double_range(random, 6, 12);
    if (kind >= FLAW_FAINT_LINE)
        flaw.level = faintest[kind];
    if (kind == FLAW_CLUSTER) {
        flaw.radius = flaw.variant % 3 == 0 ? 2 : 1;
        flaw.x = CLAMP(flaw.x, flaw.radius, width - 1 - flaw.radius);
        flaw.y = CLAMP(flaw.y, flaw.radius, height - 1 - flaw.radius);
    }
    flaw.column &= kind != FLAW_FLICKERING_ROW;
    return flaw;
}

static float noise_bit(const Flaw *flaw, int x, int y, guint salt)
{
    guint32 hash = (flaw->variant + salt * 7919 + y * 1021 + x) * 2654435761U;
    hash = (hash ^ hash >> 16) * 2246822519U;
    hash = (hash ^ hash >> 13) * 3266489917U;
    return hash >> 31;
}

typedef struct {
    const Flaw *flaw;
    int width, height;
    QcPattern pattern;
    const float *asked;
} Drive;

static float asked(const Drive *drive, int x, int y)
{
    return drive->asked[y * drive->width + x];
}

/* Bridged lines light fully if either is asked to, share the light, or share it and lose some. */
static float bridged(const Drive *drive, int x, int y)
{
    const Flaw *flaw = drive->flaw;
    int offset = flaw->column ? x - flaw->x : y - flaw->y;
    if (offset != 0 && offset != 1)
        return asked(drive, x, y);
    float own = asked(drive, x, y);
    float other =
        flaw->column ? asked(drive, x + 1 - 2 * offset, y) : asked(drive, x, y + 1 - 2 * offset);
    const float ways[] = { MAX(own, other), (own + other) / 2, MAX(own, other) / 2 };
    return ways[flaw->variant % G_N_ELEMENTS(ways)];
}

static float shifted(const Drive *drive, int x, int y)
{
    const Flaw *flaw = drive->flaw;
    int way = flaw->variant % 5, sign = flaw->column ? 1 : -1;
    if (way == 0)
        return asked(drive, x, (y + drive->height + sign * (1 + flaw->y % 16)) % drive->height);
    if (way == 1)
        return asked(drive, (x + drive->width + sign * (1 + flaw->x % 4)) % drive->width, y);
    int from = x + 2 * sign;
    if (from >= 0 && from < drive->width)
        return asked(drive, from, y);
    return way == 2 ? 0 : noise_bit(flaw, x, y, way == 3 ? 0 : drive->pattern);
}

static float interleaved(const Drive *drive, int x, int y)
{
    int half = drive->height / 2;
    const int rows[] = { y / 2 + y % 2 * half, y % half * 2 + y / half, y ^ 1, y / 2 * 2 };
    return asked(drive, x, rows[drive->flaw->variant % G_N_ELEMENTS(rows)]);
}

static float ram_noise(const Drive *drive, int x, int y)
{
    int way = drive->flaw->variant % 4;
    if (way >= 2 && y < 8)
        return asked(drive, x, way == 2 ? y : drive->height - 8 + y);
    return noise_bit(drive->flaw, x, y, way == 1 ? drive->pattern : 0);
}

static float blotch(const Flaw *flaw, int x, int y)
{
    double distance = hypot(x - flaw->x, y - flaw->y) / flaw->radius;
    const double shapes[] = { distance <= 1, exp(-distance * distance / 2),
                              exp(-pow(distance, 4) / 2) };
    return 1 - (1 - flaw->level) * shapes[flaw->variant % G_N_ELEMENTS(shapes)];
}

static float tied(const Flaw *flaw, float light, int x, int y)
{
    if (x != flaw->x)
        return light;
    if (y == flaw->y)
        return 0;
    const float ways[] = { MAX(light, 0.15F), MAX(light, 0.4F), 0.75F * light, 0.5F * light };
    return ways[flaw->variant % G_N_ELEMENTS(ways)];
}

/* A square, a wide bar, a disc, or the strokes of a large letter. */
static gboolean is_burnt(const Flaw *flaw, int x, int y)
{
    double dx = x - flaw->x, dy = y - flaw->y, radius = flaw->radius;
    const gboolean shapes[] = { MAX(fabs(dx), fabs(dy)) <= radius - 1,
                                fabs(dx) <= 2 * radius && fabs(dy) <= radius / 2 + 1,
                                hypot(dx, dy) <= radius,
                                MAX(fabs(dx), fabs(dy)) <= radius + 2 &&
                                    MIN(fabs(dx), fabs(dy)) <= 2 };
    return shapes[flaw->variant % G_N_ELEMENTS(shapes)];
}

/* All round or on one side; in the outermost line alone, or fading over three. */
float flaw_area(const Flaw *flaw, const QcPanelSpec *panel, int x, int y)
{
    if (flaw->kind != FLAW_SHRUNK_EDGE)
        return 1;
    const int depths[] = { x, y, panel->width - 1 - x, panel->height - 1 - y };
    int way = flaw->variant / 2 % 8;
    int depth = way < 4 ? depths[way] : MIN(MIN(depths[0], depths[1]), MIN(depths[2], depths[3]));
    return 1 - (1 - flaw->level) * fmax(1 - depth / (flaw->variant % 2 ? 3.0 : 1), 0);
}

static float emitted(const Drive *drive, int x, int y)
{
    const Flaw *flaw = drive->flaw;
    float light = asked(drive, x, y);
    gboolean here = x == flaw->x && y == flaw->y,
             on_line = flaw->column ? x == flaw->x : y == flaw->y;
    gboolean past = flaw->column ? y >= flaw->y : x >= flaw->x;
    switch (flaw->kind) {
    case FLAW_NO_DISPLAY:
        return 0;
    case FLAW_DEAD_LINE:
    case FLAW_DIM_LINE:
    case FLAW_FAINT_LINE:
    case FLAW_BRIGHT_LINE:
        return on_line ? light * flaw->level : light;
    case FLAW_GLOWING_LINE:
        return on_line ? MAX(light, flaw->level) : light;
    case FLAW_FLICKERING_ROW:
        return on_line && drive->pattern == (flaw->variant % 4 ? 1 + flaw->variant % 4 : 0) ? 0
                                                                                            : light;
    case FLAW_CLUSTER:
        return MAX(abs(x - flaw->x), abs(y - flaw->y)) <= flaw->radius ? light * flaw->level
                                                                       : light;
    case FLAW_BURN_IN:
        return is_burnt(flaw, x, y) ? light * flaw->level : light;
    case FLAW_BROKEN_LINE:
        return on_line && past == (int)(flaw->variant & 1) ? 0 : light;
    case FLAW_ALTERNATE_ROWS:
        return y % 2 == flaw->y % 2 ? 0 : light;
    case FLAW_BRIDGE:
        return bridged(drive, x, y);
    case FLAW_STUCK_PIXEL:
    case FLAW_GLOWING_PIXEL:
        return here ? MAX(light, flaw->level) : light;
    case FLAW_TIED_PIXEL:
        return tied(flaw, light, x, y);
    case FLAW_DIM_PIXEL:
    case FLAW_BRIGHT_PIXEL:
        return here ? light * flaw->level : light;
    case FLAW_DEAD_CORNER:
        return abs(x - flaw->x) + abs(y - flaw->y) < 4 ? 0 : light;
    case FLAW_BLOTCH:
        return light * blotch(flaw, x, y);
    case FLAW_SLOPE:
        return light * (1 - (0.9 - flaw->level) * (flaw->column ? (double)x / drive->width
                                                                : (double)y / drive->height));
    case FLAW_SHIFT:
        return shifted(drive, x, y);
    case FLAW_MIRROR:
        return asked(drive, flaw->variant % 3 != 0 ? drive->width - 1 - x : x,
                     flaw->variant % 3 != 1 ? drive->height - 1 - y : y);
    case FLAW_INTERLEAVE:
        return interleaved(drive, x, y);
    case FLAW_RAM_NOISE:
        return ram_noise(drive, x, y);
    default:
        return light;
    }
}

void flaw_apply(const Flaw *flaw, const QcPanelSpec *panel, QcPattern pattern, float *light)
{
    g_autofree float *before = g_memdup2(light, sizeof *light * panel->width * panel->height);
    Drive drive = { flaw, panel->width, panel->height, pattern, before };
    for (int y = 0; y < drive.height; y++)
        for (int x = 0; x < drive.width; x++)
            light[y * drive.width + x] = emitted(&drive, x, y);
}

gboolean flaw_matches(const Flaw *flaw, const QcDefect *defect)
{
    if (g_strcmp0(defect->kind_name, flaw_class(flaw->kind)) != 0)
        return FALSE;
    double distance = hypot(defect->x - flaw->x, defect->y - flaw->y);
    switch (flaw->kind) {
    case FLAW_DEAD_LINE:
    case FLAW_BROKEN_LINE:
    case FLAW_DIM_LINE:
    case FLAW_BRIDGE:
    case FLAW_FAINT_LINE:
    case FLAW_BRIGHT_LINE:
    case FLAW_GLOWING_LINE:
    case FLAW_FLICKERING_ROW:
        return flaw->column ? defect->x == flaw->x && defect->y < 0
                            : defect->y == flaw->y && defect->x < 0;
    case FLAW_ALTERNATE_ROWS:
        return defect->y == flaw->y % 2 && defect->x < 0;
    case FLAW_STUCK_PIXEL:
    case FLAW_TIED_PIXEL:
    case FLAW_DIM_PIXEL:
    case FLAW_BRIGHT_PIXEL:
    case FLAW_GLOWING_PIXEL:
        return distance == 0;
    case FLAW_CLUSTER:
        return distance < 1.5;
    case FLAW_BURN_IN:
        return distance <= 1.3 * flaw->radius;
    case FLAW_DEAD_CORNER:
        return distance < 3;
    case FLAW_BLOTCH:
        return distance <= 0.75 * flaw->radius;
    default:
        return TRUE;
    }
}
