#include "tests_seq/optics/capture/live_shots.h"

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
    *shots = (QcShots){ .meter = g_ptr_array_new_with_free_func(free_shot) };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        shots->of[pattern] = g_ptr_array_new_with_free_func(free_shot);
}

void qc_shots_clear(QcShots *shots)
{
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        g_clear_pointer(&shots->of[pattern], g_ptr_array_unref);
    g_clear_pointer(&shots->meter, g_ptr_array_unref);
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

gsize qc_picture_index(const QcImage *picture, QcPoint point)
{
    gsize x = CLAMP(point.x + 0.5, 0, picture->width - 1);
    gsize y = CLAMP(point.y + 0.5, 0, picture->height - 1);
    return y * picture->width + x;
}

QcResponse qc_response_new(guint columns, guint rows)
{
    QcResponse response = { columns, rows, g_new(float, columns *rows) };
    for (guint i = 0; i < columns * rows; i++)
        response.cells[i] = 1;
    return response;
}

/* Multiplies @response by the flat field, analyses with it, and frees it. */
static QcAnalysis *analyse_with(const QcPanelSpec *panel, const QcPictures *pictures,
                                QcResponse response, const QcCameraCalibration *calibration,
                                GError **error)
{
    g_autofree float *cells = response.cells;
    for (guint row = 0; calibration && row < response.rows; row++) {
        for (guint column = 0; column < response.columns; column++) {
            QcPoint centre = { (column + 0.5) * calibration->width / response.columns - 0.5,
                               (row + 0.5) * calibration->height / response.rows - 0.5 };
            cells[row * response.columns + column] *= qc_flat_response(calibration, centre);
        }
    }
    QcPictures flattened = *pictures;
    flattened.flat = &(QcFlatField){ response.columns, response.rows, cells };
    return qc_analyse(panel, &flattened, error);
}

/* Of pictures that never change, the analysis can only guess whether they show a panel or stray
 * light, which a raised gain makes as bright as one. We know what a lit panel looks like here. */
static void name_unchanging(QcAnalysis *analysis, gboolean plainly_lit)
{
    analysis->sight = plainly_lit ? QC_SIGHT_UNCHANGING : QC_SIGHT_NOTHING_LIT;
    g_array_set_size(analysis->defects, 0);
    qc_defects_add(analysis->defects, plainly_lit ? "wrong_display" : "no_display", -1, -1,
                   plainly_lit ? "The panel shows the same whatever the pattern."
                               : "Nothing is lit.");
}

QcAnalysis *qc_shots_analyse(QcShots *shots, const QcProfile *profile,
                             const QcCameraCalibration *calibration, GError **error)
{
    QcPictures pictures = { .upside_down = profile->upside_down };
    if (!collect(shots, calibration, &pictures, error) || !qc_shots_check_fresh(shots, error))
        return NULL;
    pictures.frame_count[QC_LAST_PATTERN] = 1; /* nothing vouches for the witness itself */
    /* The bands follow the rows, so the first pass is there to find the rows. */
    g_autoptr(QcAnalysis) first = analyse_with(
        &profile->panel, &pictures, qc_response_new(FLAT_CELLS, FLAT_CELLS), calibration, error);
    if (first && first->sight != QC_SIGHT_PANEL)
        name_unchanging(first, shots->plainly_lit);
    if (!first || !first->located || !first->luminance)
        return g_steal_pointer(&first);
    return analyse_with(&profile->panel, &pictures, qc_shots_measure_bands(shots, first),
                        calibration, error);
}
