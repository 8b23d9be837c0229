/* Luminance and colour as a meter would read them: the mean over the panel's area, which does not
 * depend on focus. */
#include "tests_seq/optics/capture/live_shots.h"

#include <math.h>

#define SPOTS 16 /* places within one display pixel */
#define UNLIT_STRIDE 7
#define EMPTY_CHANNEL 0.01 /* of the strongest */

double qc_flat_response(const QcCameraCalibration *calibration, QcPoint point)
{
    double half_x = calibration->width / 2.0, half_y = calibration->height / 2.0;
    double x = point.x + 0.5 - half_x, y = point.y + 0.5 - half_y;
    return 1 - calibration->falloff * (x * x + y * y) / (half_x * half_x + half_y * half_y);
}

/* Each takes the mean of the pixels to its left and right. */
void qc_mend_hot_pixels(QcImage *image, const QcCameraCalibration *calibration)
{
    int step = image->channels;
    for (guint i = 0; i < calibration->hot_count; i++) {
        guint x = calibration->hot[i] % image->width;
        if (x == 0 || x == image->width - 1)
            continue;
        guint8 *pixel = &image->pixels[(gsize)calibration->hot[i] * step];
        for (int channel = 0; channel < step; channel++)
            pixel[channel] = (pixel[channel - step] + pixel[channel + step]) / 2;
    }
}

/* Adds one spot of each of the row's pixels in each shot. The spots go round the pixel's area. */
static void add_row(const GPtrArray *shots, const QcAnalysis *analysis,
                    const QcCameraCalibration *calibration, guint y, double rgb[3])
{
    const float *linear = qc_linear_from_srgb();
    guint width = analysis->panel.width;
    g_autofree QcPoint *centres = qc_row_centres(&analysis->grid, y, width);
    QcPoint right, down, offsets[SPOTS];
    qc_grid_steps(&analysis->grid, width / 2.0, y, &right, &down);
    /* A lattice on which no two spots share a row or a column. */
    for (guint spot = 0; spot < SPOTS; spot++)
        offsets[spot] = qc_point_step((QcPoint){ 0 }, right, down, (spot + 0.5) / SPOTS - 0.5,
                                      (spot * 7 % SPOTS + 0.5) / SPOTS - 0.5);
    for (guint x = 0; x < width; x++) {
        float sums[3] = { 0 };
        for (guint shot = 0; shot < shots->len; shot++) {
            const QcImage *image = ((QcShot *)shots->pdata[shot])->image;
            QcPoint offset = offsets[(x + 3 * y + 5 * shot) % SPOTS];
            gsize at =
                qc_index_near(image, (QcPoint){ centres[x].x + offset.x, centres[x].y + offset.y });
            const guint8 *pixel = &image->pixels[at * image->channels];
            guint green = image->channels / 3;
            sums[0] += linear[pixel[0]];
            sums[1] += linear[pixel[green]];
            sums[2] += linear[pixel[2 * green]];
        }
        double weight = 1 / (qc_flat_response(calibration, centres[x]) * shots->len * width);
        for (guint channel = 0; channel < 3; channel++)
            rgb[channel] += sums[channel] * weight;
    }
}

/* Over every @stride-th row. */
static void mean_over_panel(const GPtrArray *shots, const QcAnalysis *analysis,
                            const QcCameraCalibration *calibration, guint stride, double rgb[3])
{
    guint rows = 0;
    rgb[0] = rgb[1] = rgb[2] = 0;
    for (guint y = stride / 2; y < analysis->panel.height; y += stride, rows++)
        add_row(shots, analysis, calibration, y, rgb);
    for (guint channel = 0; channel < 3; channel++)
        rgb[channel] /= rows;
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
    mean_over_panel(lit, analysis, calibration, 1, rgb);
    /* All-off has the stray light of the moment in it, but serves only at its own gain. */
    if (lit == shots->meter)
        memcpy(unlit, calibration->dark, sizeof unlit);
    else
        mean_over_panel(shots->of[QC_PATTERN_ALL_OFF], analysis, calibration, UNLIT_STRIDE, unlit);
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
    /* The mean of two colours is no colour of the datasheet. */
    if (calibration->colour && analysis->panel.split_row == 0) {
        light.cie_x = xyz[0] / (xyz[0] + xyz[1] + xyz[2]);
        light.cie_y = xyz[1] / (xyz[0] + xyz[1] + xyz[2]);
    }
    return light;
}
