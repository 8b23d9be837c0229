/* Luminance and colour as a meter would read them: the mean over the panel's area, which does not
 * depend on focus. */
#include "tests_seq/optics/capture/live_shots.h"

#include <math.h>

#define SPOTS_A_SIDE 4     /* samples across one display pixel */
#define EMPTY_CHANNEL 0.01 /* of the strongest */

double qc_flat_response(const QcCameraCalibration *calibration, QcPoint point)
{
    double half_x = calibration->width / 2.0, half_y = calibration->height / 2.0;
    double x = point.x + 0.5 - half_x, y = point.y + 0.5 - half_y;
    return 1 - calibration->falloff * (x * x + y * y) / (half_x * half_x + half_y * half_y);
}

static void add_spot(const QcImage *image, const float *linear, QcPoint spot, double weight,
                     double rgb[3])
{
    const guint8 *pixel = &image->pixels[qc_picture_index(image, spot) * image->channels];
    for (guint channel = 0; channel < 3; channel++)
        rgb[channel] += weight * linear[pixel[image->channels == 3 ? channel : 0]];
}

/* The display pixels take the shots in turn. */
static void mean_over_panel(const GPtrArray *shots, const QcAnalysis *analysis,
                            const QcCameraCalibration *calibration, double rgb[3])
{
    const QcPanelSpec *panel = &analysis->panel;
    const float *linear = qc_linear_from_srgb();
    guint spots = SPOTS_A_SIDE * SPOTS_A_SIDE, turn = 0;
    rgb[0] = rgb[1] = rgb[2] = 0;
    for (guint y = 0; y < panel->height; y++) {
        QcPoint right, down;
        qc_grid_steps(&analysis->grid, panel->width / 2.0, y, &right, &down);
        for (guint x = 0; x < panel->width; x++, turn++) {
            QcPoint centre = qc_grid_map(&analysis->grid, x, y);
            const QcImage *image = ((QcShot *)shots->pdata[turn % shots->len])->image;
            double weight =
                1 / (qc_flat_response(calibration, centre) * spots * panel->width * panel->height);
            for (guint spot = 0; spot < spots; spot++) {
                guint row = spot / SPOTS_A_SIDE;
                double u = (spot % SPOTS_A_SIDE + 0.5) / SPOTS_A_SIDE - 0.5;
                double v = (row + 0.5) / SPOTS_A_SIDE - 0.5;
                add_spot(image, linear,
                         (QcPoint){ centre.x + u * right.x + v * down.x,
                                    centre.y + u * right.y + v * down.y },
                         weight, rgb);
            }
        }
    }
}

/* Dead pixels are defects of their own, and must not fail the luminance as well. */
static double working_over_all(const QcAnalysis *analysis)
{
    guint size = analysis->panel.width * analysis->panel.height, working = 0;
    double sum = 0, working_sum = 0;
    for (guint i = 0; i < size; i++) {
        sum += analysis->luminance[i];
        if (analysis->luminance[i] >= analysis->panel.dark_pixel * analysis->lit_level) {
            working_sum += analysis->luminance[i];
            working++;
        }
    }
    return working_sum / working / (sum / size);
}

gboolean qc_shots_measure_rgb(const QcShots *shots, const QcAnalysis *analysis,
                              const QcCameraCalibration *calibration, double rgb[3])
{
    if (!analysis->located || !analysis->luminance || !isfinite(analysis->uniformity))
        return FALSE;
    const GPtrArray *lit = shots->meter->len > 0 ? shots->meter : shots->of[QC_PATTERN_ALL_ON];
    double unlit[3];
    mean_over_panel(lit, analysis, calibration, rgb);
    /* All-off has the stray light of the moment in it, but serves only at its own gain. */
    if (lit == shots->meter)
        memcpy(unlit, calibration->dark, sizeof unlit);
    else
        mean_over_panel(shots->of[QC_PATTERN_ALL_OFF], analysis, calibration, unlit);
    double scale = working_over_all(analysis) * QC_S / ((QcShot *)lit->pdata[0])->exposure.time_ns;
    for (guint channel = 0; channel < 3; channel++)
        rgb[channel] = MAX(rgb[channel] - unlit[channel], 0) * scale;
    return isfinite(scale);
}

gboolean qc_rgb_in_gamut(const double rgb[3])
{
    return MIN(rgb[0], MIN(rgb[1], rgb[2])) > EMPTY_CHANNEL * MAX(rgb[0], MAX(rgb[1], rgb[2]));
}

QcLight qc_shots_measure_light(const QcShots *shots, const QcAnalysis *analysis,
                               const QcCameraCalibration *calibration, gboolean *in_gamut)
{
    QcLight light = { NAN, NAN, NAN };
    double rgb[3], xyz[3];
    *in_gamut = FALSE;
    if (!calibration || !calibration->photometric ||
        !qc_shots_measure_rgb(shots, analysis, calibration, rgb))
        return light;
    qc_matrix_apply(&calibration->rgb_to_xyz, rgb, xyz);
    *in_gamut = qc_rgb_in_gamut(rgb);
    light.cd_m2 = xyz[1];
    if (calibration->colour) {
        light.cie_x = xyz[0] / (xyz[0] + xyz[1] + xyz[2]);
        light.cie_y = xyz[1] / (xyz[0] + xyz[1] + xyz[2]);
    }
    return light;
}
