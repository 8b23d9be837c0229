#include "tests_seq/optics/capture/live_view.h"

#include "tests_seq/optics/capture/live_shots.h"

#include <math.h>

#define BLOCKS_ACROSS 40 /* so that a block holds a few display pixels each way */
#define CLIPPED_CODE 250
#define INSIDE_PANEL 0.6 /* of the brightest block */

typedef struct {
    double mean, deviation;
    guint clipped;
} Block;

static Block measure_block(const QcImage *picture, guint left, guint top, guint side)
{
    const float *linear = qc_linear_from_srgb();
    double sum = 0, squares = 0;
    Block block = { 0 };
    for (gsize y = top; y < top + side; y++) {
        for (guint x = left; x < left + side; x++) {
            const guint8 *pixel = &picture->pixels[(y * picture->width + x) * picture->channels];
            guint8 code = picture->channels == 1 ? *pixel : MAX(pixel[0], MAX(pixel[1], pixel[2]));
            sum += linear[code];
            squares += linear[code] * linear[code];
            block.clipped += code >= CLIPPED_CODE;
        }
    }
    block.mean = sum / (side * side);
    block.deviation = sqrt(MAX(squares / (side * side) - block.mean * block.mean, 0));
    return block;
}

QcView qc_view_measure(QcImage *picture, const QcPanelSpec *panel)
{
    QcLevels levels = qc_picture_levels(picture);
    QcView view = { .picture = picture, .level = levels.lit, .focus = NAN, .pitch = NAN };
    guint side = CLAMP(picture->width / BLOCKS_ACROSS, 1, picture->height);
    guint columns = picture->width / side, count = columns * (picture->height / side);
    if (!qc_levels_show_light(levels))
        return view;
    g_autofree Block *blocks = g_new(Block, count);
    double darkest = 1, brightest = 0, clipped = 0;
    for (guint i = 0; i < count; i++) {
        blocks[i] = measure_block(picture, i % columns * side, i / columns * side, side);
        darkest = MIN(darkest, blocks[i].mean);
        brightest = MAX(brightest, blocks[i].mean);
        clipped += blocks[i].clipped;
    }
    double all_light = 0, panel_light = 0, panel_deviation = 0, panel_blocks = 0;
    for (guint i = 0; i < count; i++) {
        double light = blocks[i].mean - darkest;
        all_light += light;
        if (light >= INSIDE_PANEL * (brightest - darkest)) {
            panel_light += light;
            panel_deviation += blocks[i].deviation;
            panel_blocks++;
        }
    }
    double area = side * side * (panel_light > 0 ? all_light * panel_blocks / panel_light : count);
    view.focus = panel_light > 0 ? panel_deviation / panel_light : 0;
    view.pitch = sqrt(area / (panel->width * panel->height));
    view.clipped = MIN(clipped / area, 1);
    return view;
}

/* A picture that is too bright or dark to judge is just what the person at the lens must see. */
static gboolean try_exposure(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                             GError **error)
{
    if (request->calibration)
        return qc_camera_expose(shots->camera, request->calibration->exposure, error);
    g_autoptr(GError) cause = NULL;
    if (qc_live_expose(host, request, shots, &cause) ||
        g_error_matches(cause, QC_ERROR, QC_ERROR_CAMERA))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean qc_live_view(const QcLiveHost *host, const QcLiveRequest *request, QcViewFunc on_view,
                      gpointer data, GError **error)
{
    g_autoptr(QcImage) checker = qc_pattern_draw(QC_PATTERN_CHECKER, &request->profile->panel);
    g_auto(QcShots) shots = { 0 };
    qc_shots_init(&shots, request, NULL);
    if (!try_exposure(host, request, &shots, error) ||
        !host->show(host->data, checker->pixels, error))
        return FALSE;
    for (;;) {
        g_autoptr(QcShot) shot =
            qc_live_take(host, shots.camera, qc_clock_now_ns(host->clock), error);
        if (!shot)
            return FALSE;
        QcView view = qc_view_measure(shot->image, &request->profile->panel);
        view.exposure = shot->exposure;
        if (!on_view(data, &view))
            return TRUE;
    }
}
