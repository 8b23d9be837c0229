/* From the shots of a live check to their analysis. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>

#define FLAT_CELLS 48
#define FAINTEST_SIDE_LIGHT 0.004

static gboolean same_format(const QcImage *first, const QcImage *second)
{
    return first->width == second->width && first->height == second->height &&
           first->channels == second->channels;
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
                qc_mend_hot_pixels(image, calibration);
            qc_pictures_add(pictures, pattern, image);
        }
    }
    return TRUE;
}

static void fill_flat_field(const QcCameraCalibration *calibration, float *cells)
{
    for (guint row = 0; row < FLAT_CELLS; row++) {
        for (guint column = 0; column < FLAT_CELLS; column++) {
            QcPoint centre = { (column + 0.5) * calibration->width / FLAT_CELLS - 0.5,
                               (row + 0.5) * calibration->height / FLAT_CELLS - 0.5 };
            *cells++ = qc_flat_response(calibration, centre);
        }
    }
}

typedef struct {
    const QcShots *shots;
    const QcPanelSpec *panel;
} BandSource;

static void measure_bands(gconstpointer data, const QcGrid *grid, float *factors)
{
    const BandSource *source = data;
    qc_shots_measure_bands(source->shots, source->panel, grid, factors);
}

/* A lamp that has failed shows no dirt, which must not be taken for a clean glass. */
static gboolean is_side_lit(const QcImage *glass, const QcShots *shots)
{
    const QcShot *unlit = qc_shots_get(shots, QC_PATTERN_ALL_OFF, 0);
    return glass && same_format(glass, unlit->image) &&
           qc_picture_levels(glass).lit > unlit->glance->levels.background + FAINTEST_SIDE_LIGHT;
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

QcAnalysis *qc_shots_analyse(QcShots *shots, const QcLiveRequest *request, GError **error)
{
    const QcCameraCalibration *calibration = request->calibration;
    const QcPanelSpec *panel = &request->profile->panel;
    float cells[FLAT_CELLS * FLAT_CELLS];
    QcFlatField flat = { FLAT_CELLS, FLAT_CELLS, cells };
    QcPictures pictures = { .flat = calibration ? &flat : NULL,
                            .upside_down = request->profile->upside_down,
                            .view = shots->info.view,
                            .all_on_bands = measure_bands,
                            .bands_data = &(BandSource){ shots, panel } };
    if (!collect(shots, calibration, &pictures, error) || !qc_shots_check_fresh(shots, error))
        return NULL;
    pictures.frame_count[QC_LAST_PATTERN] = 1; /* nothing vouches for the witness itself */
    if (is_side_lit(request->glass, shots))
        pictures.glass = request->glass;
    if (calibration)
        fill_flat_field(calibration, cells);
    QcAnalysis *analysis = qc_analyse(panel, &pictures, error);
    if (analysis && analysis->sight != QC_SIGHT_PANEL)
        name_unchanging(analysis, shots->plainly_lit);
    return analysis;
}
