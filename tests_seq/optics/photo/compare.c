#include "tests_seq/optics/photo/compare.h"

#include <math.h>

#include "tests_seq/optics/photo/align.h"
#include "tests_seq/optics/photo/compare_light.h"
#include "tests_seq/optics/plane.h"
#include "tests_seq/optics/refusal.h"

enum { LEAST_LIT_PIXELS = 16 };
/* Display pixels by which a corner may be off. */
#define CORNER_SLACK 4

static QcImage *lit_pixels(const QcPanelSpec *panel, const QcImage *bitmap, GError **error)
{
    if (bitmap->width != panel->width || bitmap->height != panel->height) {
        qc_fail(error, QC_ERROR_INPUT, "the bitmap is %u x %u, but the module has %u x %u pixels",
                bitmap->width, bitmap->height, panel->width, panel->height);
        return NULL;
    }
    g_autoptr(QcImage) lit = qc_image_new(panel->width, panel->height, 1);
    guint count = 0;
    for (guint i = 0; i < panel->width * panel->height; i++) {
        for (guint c = 0; c < bitmap->channels; c++)
            lit->pixels[i] |= bitmap->pixels[i * bitmap->channels + c] >= 128;
        count += lit->pixels[i];
    }
    if (count < LEAST_LIT_PIXELS) {
        qc_fail(error, QC_ERROR_INPUT,
                "the bitmap lights %u pixels; at least %d (in white) are needed to find it in a "
                "photograph",
                count, LEAST_LIT_PIXELS);
        return NULL;
    }
    return g_steal_pointer(&lit);
}

static double mean_pitch(const QcPanelSpec *panel, const QcPoint corners[4])
{
    double perimeter = 0;
    for (int k = 0; k < 4; k++)
        perimeter +=
            hypot(corners[(k + 1) % 4].x - corners[k].x, corners[(k + 1) % 4].y - corners[k].y);
    return perimeter / (2 * (panel->width + panel->height));
}

static gboolean check_outline(const QcPoint corners[4], GError **error)
{
    for (int k = 0; k < 4; k++) {
        QcPoint a = corners[k], b = corners[(k + 1) % 4], c = corners[(k + 2) % 4];
        if (!((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x) > 0))
            return qc_fail(error, QC_ERROR_INPUT,
                           "the corners do not run clockwise around a panel; give the display's "
                           "top left, top right, bottom right and bottom left");
    }
    return TRUE;
}

/* @slack is how many display pixels the corners may be off. */
static gboolean check_view(const QcPanelSpec *panel, const QcImage *photograph,
                           const QcPoint corners[4], double slack, GError **error)
{
    double pitch = mean_pitch(panel, corners), reach = (slack + 0.5) * pitch;
    if (pitch * (1 + 4 * slack / (panel->width + panel->height)) < 0.98 * QC_COMPARE_LEAST_PITCH)
        return qc_refuse_coarse(pitch, QC_COMPARE_LEAST_PITCH, error);
    for (int k = 0; k < 4; k++)
        if (!(MIN(corners[k].x, corners[k].y) >= -reach &&
              corners[k].x <= photograph->width + reach &&
              corners[k].y <= photograph->height + reach))
            return qc_refuse_cut_off(error);
    return MIN(photograph->width, photograph->height) >= QC_LEAST_SIDE || qc_refuse_cut_off(error);
}

QcAnalysis *qc_compare(const QcPanelSpec *panel, const QcImage *bitmap, const QcImage *photograph,
                       const QcPoint corners[4], GError **error)
{
    g_autoptr(QcImage) lit = lit_pixels(panel, bitmap, error);
    if (!lit || !check_outline(corners, error) ||
        !check_view(panel, photograph, corners, CORNER_SLACK, error))
        return NULL;
    g_autoptr(QcAnalysis) analysis = qc_analysis_new(panel);
    analysis->located = TRUE;
    analysis->grid = qc_align(panel, photograph, lit, corners);
    if (!qc_compare_light(photograph, lit, analysis, error))
        return NULL;
    /* A fit to the wrong picture says nothing about where the panel is. */
    if (analysis->luminance) {
        QcPoint fitted[4];
        qc_grid_corners(&analysis->grid, panel->width, panel->height, fitted);
        if (!check_view(panel, photograph, fitted, 0, error))
            return NULL;
    }
    return g_steal_pointer(&analysis);
}
