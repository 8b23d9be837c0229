#include "tests_seq/optics/live_shots.h"

#include <glib/gi18n.h>

#define FLAT_CELLS 16

QcShot *qc_shot_new(QcFrame *frame)
{
    QcShot *shot = g_new(QcShot, 1);
    *shot = (QcShot){ .frame = frame, .times = frame->times, .exposure = frame->exposure };
    return shot;
}

gboolean qc_shot_develop(QcShot *shot, GError **error)
{
    if (!shot->image)
        shot->image = qc_frame_develop(shot->frame, error);
    if (shot->image)
        g_clear_pointer(&shot->frame, qc_frame_free);
    return shot->image != NULL;
}

void qc_shot_free(QcShot *shot)
{
    if (!shot)
        return;
    qc_frame_free(shot->frame);
    g_clear_pointer(&shot->image, qc_image_unref);
    g_free(shot);
}

static void free_shot(gpointer shot)
{
    qc_shot_free(shot);
}

void qc_shots_init(QcShots *shots)
{
    *shots = (QcShots){ 0 };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        shots->of[pattern] = g_ptr_array_new_with_free_func(free_shot);
}

void qc_shots_clear(QcShots *shots)
{
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        g_clear_pointer(&shots->of[pattern], g_ptr_array_unref);
    g_clear_pointer(&shots->meter, qc_shot_free);
}

QcShot *qc_shots_get(const QcShots *shots, QcPattern pattern, guint index)
{
    return shots->of[pattern]->pdata[index];
}

gboolean qc_shots_develop(QcShots *shots, QcPattern pattern, GError **error)
{
    for (guint i = 0; i < shots->of[pattern]->len; i++) {
        if (!qc_shot_develop(qc_shots_get(shots, pattern, i), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean same_format(const QcImage *first, const QcImage *second)
{
    return first->width == second->width && first->height == second->height &&
           first->channels == second->channels;
}

/* Each takes the mean of the pixels to its left and right. */
static void mend_hot_pixels(QcImage *image, const QcCameraCalibration *calibration)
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

static gboolean collect(QcShots *shots, const QcCameraCalibration *calibration,
                        QcPictures *pictures, GError **error)
{
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (!qc_shots_develop(shots, pattern, error))
            return FALSE;
        for (guint i = 0; i < shots->of[pattern]->len; i++) {
            QcImage *image = qc_shots_get(shots, pattern, i)->image;
            if (!same_format(image, qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image) ||
                (shots->meter && !same_format(image, shots->meter->image)) ||
                (calibration &&
                 (image->width != calibration->width || image->height != calibration->height)))
                return qc_fail(error, QC_ERROR_CAMERA,
                               _("the camera changed its picture format during the test"));
            if (calibration)
                mend_hot_pixels(image, calibration);
            qc_pictures_add(pictures, pattern, image);
        }
    }
    return TRUE;
}

static void fill_flat(const QcCameraCalibration *calibration, float *response)
{
    for (guint row = 0; row < FLAT_CELLS; row++) {
        for (guint column = 0; column < FLAT_CELLS; column++) {
            QcPoint centre = { (column + 0.5) * calibration->width / FLAT_CELLS - 0.5,
                               (row + 0.5) * calibration->height / FLAT_CELLS - 0.5 };
            response[row * FLAT_CELLS + column] = qc_flat_response(calibration, centre);
        }
    }
}

QcAnalysis *qc_shots_analyse(QcShots *shots, const QcProfile *profile,
                             const QcCameraCalibration *calibration, GError **error)
{
    float response[FLAT_CELLS * FLAT_CELLS];
    QcFlatField flat = { FLAT_CELLS, FLAT_CELLS, response };
    QcPictures pictures = { .upside_down = profile->upside_down };
    if (!collect(shots, calibration, &pictures, error) || !qc_shots_check_fresh(shots, error))
        return NULL;
    pictures.frame_count[QC_LAST_PATTERN] = 1; /* nothing vouches for the witness itself */
    if (calibration) {
        fill_flat(calibration, response);
        pictures.flat = &flat;
    }
    QcAnalysis *analysis = qc_analyse(&profile->panel, &pictures, error);
    if (analysis && qc_shots_lift_bands(shots, analysis)) {
        qc_analysis_free(analysis);
        analysis = qc_analyse(&profile->panel, &pictures, error);
    }
    return analysis;
}
