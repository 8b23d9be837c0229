#include "tests_seq/optics/patterns.h"

#include <glib/gi18n.h>

#include "common/vectorised.h"

static const struct {
    const char *name, *description;
} patterns[QC_PATTERN_COUNT] = {
    { "all_on", N_("Every pixel is lit evenly, with no dark line, dot or patch.") },
    { "all_off", N_("Nothing is lit.") },
    { "checker", N_("A fine, even checkerboard, with no solid line.") },
    { "checker_inverse", N_("The opposite checkerboard, with no solid line.") },
    { "marker", N_("Speckle in an unbroken frame, with an upright F at the top left.") },
};

const char *qc_pattern_name(QcPattern pattern)
{
    return patterns[pattern].name;
}

const char *qc_pattern_description(QcPattern pattern)
{
    return patterns[pattern].description;
}

/* Any patch of the speckle tells which pixels it covers. Stored pictures depend on these bits. */
static inline gboolean speckle(guint x, guint y)
{
    guint32 hash = (x + 1) * 0x9E3779B1U ^ (y + 1) * 0x85EBCA77U;
    hash = (hash ^ hash >> 15) * 0x2C1B3C6DU;
    hash = (hash ^ hash >> 12) * 0x297A2D39U;
    return hash >> 31;
}

static gboolean letter_f(guint x, guint y)
{
    gboolean stem = x >= 3 && x < 5 && y >= 3 && y < 13;
    gboolean top = x >= 3 && x < 10 && y >= 3 && y < 5;
    gboolean bar = x >= 3 && x < 8 && y >= 7 && y < 9;
    return stem || top || bar;
}

/* Right of the letter and inside the frame, the marker is speckle alone. */
QC_VECTORISED static void draw_speckle(guint8 *row, guint from, guint to, guint y)
{
    for (guint x = from; x < to; x++)
        row[x] = -speckle(x, y);
}

static gboolean marker(guint x, guint y, const QcPanelSpec *panel)
{
    guint from_edge = MIN(MIN(x, panel->width - 1 - x), MIN(y, panel->height - 1 - y));
    if (from_edge < 2)
        return from_edge == 0;
    return x < QC_LETTER_WIDTH && y < QC_LETTER_HEIGHT ? letter_f(x, y) : speckle(x, y);
}

QcImage *qc_pattern_draw(QcPattern pattern, const QcPanelSpec *panel)
{
    QcImage *image = qc_image_new(panel->width, panel->height, 1);
    if (pattern == QC_PATTERN_ALL_ON)
        memset(image->pixels, 255, (gsize)panel->width * panel->height);
    if (pattern == QC_PATTERN_ALL_ON || pattern == QC_PATTERN_ALL_OFF)
        return image;
    guint parity = pattern == QC_PATTERN_CHECKER_INVERSE;
    for (guint y = 0; y < panel->height; y++) {
        guint8 *row = image->pixels + (gsize)y * panel->width;
        for (guint x = 0; x < panel->width; x++) {
            if (pattern == QC_PATTERN_MARKER && x == QC_LETTER_WIDTH && x + 2 < panel->width &&
                y >= 2 && y + 2 < panel->height) {
                draw_speckle(row, x, panel->width - 2, y);
                x = panel->width - 2;
            }
            row[x] =
                255 * (pattern == QC_PATTERN_MARKER ? marker(x, y, panel) : (x + y) % 2 == parity);
        }
    }
    return image;
}
