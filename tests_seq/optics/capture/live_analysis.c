/* From the shots of a live check to their analysis. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>
#include <math.h>

#define FLAT_CELLS 48
#define FAINTEST_SIDE_LIGHT 0.004
#define GAP_MARGIN 1.3 /* for the error of a contrast, and a fast oscillator */
#define DEEPEST_GAP 0.6
#define SLOW_OSCILLATOR 1.12
#define LIT_SHARE 0.5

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
    QcGapDoubt *doubts;
} BandSource;

static void measure_bands(gconstpointer data, const QcGrid *grid, float *factors)
{
    const BandSource *source = data;
    qc_shots_measure_bands(source->shots, source->panel, grid, factors, source->doubts);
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

/* The scanned line that @defect is about as a whole, or -1. */
static int scanned_line(const QcShots *shots, const QcDefect *defect)
{
    int line = shots->scans_columns ? defect->x : defect->y;
    return (shots->scans_columns ? defect->y : defect->x) < 0 ? line : -1;
}

/* Whether @defect is a doubtful line that is lit in all-on, and was dark in another picture. Two
 * such lines side by side are reported as a short, which has no contrast. */
static gboolean is_doubtful_dropout(const QcShots *shots, const QcAnalysis *analysis,
                                    const QcDefect *defect, const QcGapDoubt *doubts)
{
    int line = scanned_line(shots, defect), width = analysis->panel.width, lit = 0;
    if (line < 0 || doubts[line] != QC_GAP_STANDING || defect->contrast > -1 ||
        !analysis->luminance)
        return FALSE;
    int length = shots->scans_columns ? (int)analysis->panel.height : width;
    for (int k = 0; k < length; k++) {
        int index = shots->scans_columns ? k * width + line : line * width + k;
        lit += analysis->luminance[index] > LIT_SHARE * analysis->lit_level;
    }
    return lit > length - (int)analysis->panel.line_pixels;
}

static gboolean has_doubtful_dropout(const QcShots *shots, const QcAnalysis *analysis,
                                     const QcGapDoubt *doubts)
{
    for (guint i = 0; i < analysis->defects->len; i++) {
        if (is_doubtful_dropout(shots, analysis, &g_array_index(analysis->defects, QcDefect, i),
                                doubts))
            return TRUE;
    }
    return FALSE;
}

/* A row that lost one turn to a band and parts of the rest to the gaps still shows in its best
 * frame. One that was really dark does not. */
static void use_peaks(const QcShots *shots, const QcCameraCalibration *calibration,
                      QcPictures *pictures)
{
    for (QcPattern pattern = QC_PATTERN_CHECKER; pattern < QC_PATTERN_COUNT; pattern++) {
        QcImage *peak = qc_shots_get(shots, pattern, 0)->peak;
        if (calibration)
            qc_mend_hot_pixels(peak, calibration);
        pictures->frames[pattern][0] = peak;
    }
    pictures->cut_turns = TRUE;
}

/* The largest share of a row's light that the gaps can have taken. */
static double deepest_loss(const QcShots *shots, const QcPanelSpec *panel, QcGapDoubt doubt)
{
    double turn_ns = (double)shots->scan_ns / (shots->scans_columns ? panel->width : panel->height);
    gint64 gap_ns =
        shots->info.frame_period_ns - qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->exposure.time_ns;
    guint gaps = doubt == QC_GAP_NONE ? 0 : shots->joined - (doubt == QC_GAP_INNER);
    double turns = MAX(floor(shots->span_ns / (SLOW_OSCILLATOR * shots->scan_ns)), 2);
    return MIN(GAP_MARGIN * gaps * gap_ns / (turns * turn_ns), DEEPEST_GAP);
}

static gboolean gaps_could_explain(const QcShots *shots, const QcAnalysis *analysis,
                                   const QcGapDoubt *doubts)
{
    for (guint i = 0; i < analysis->defects->len; i++) {
        const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, i);
        int line = scanned_line(shots, defect);
        gboolean dim = line >= 0 && defect->contrast < 0 &&
                       -defect->contrast < deepest_loss(shots, &analysis->panel, doubts[line]);
        if (!dim && !is_doubtful_dropout(shots, analysis, defect, doubts))
            return FALSE;
    }
    return analysis->defects->len > 0;
}

QcAnalysis *qc_shots_analyse(QcShots *shots, const QcLiveRequest *request, GError **error)
{
    const QcCameraCalibration *calibration = request->calibration;
    const QcPanelSpec *panel = &request->profile->panel;
    float cells[FLAT_CELLS * FLAT_CELLS];
    QcFlatField flat = { FLAT_CELLS, FLAT_CELLS, cells };
    g_autofree QcGapDoubt *doubts = g_new0(QcGapDoubt, MAX(panel->width, panel->height));
    QcPictures pictures = { .flat = calibration ? &flat : NULL,
                            .upside_down = request->profile->upside_down,
                            .scans_columns = shots->scans_columns,
                            .view = shots->info.view,
                            .all_on_bands = measure_bands,
                            .bands_data = &(BandSource){ shots, panel, doubts } };
    if (!collect(shots, calibration, &pictures, error) || !qc_shots_check_fresh(shots, error))
        return NULL;
    pictures.frame_count[QC_LAST_PATTERN] = 1; /* nothing vouches for the witness itself */
    if (is_side_lit(request->glass, shots))
        pictures.glass = request->glass;
    if (calibration)
        fill_flat_field(calibration, cells);
    g_autoptr(QcAnalysis) analysis = qc_analyse(panel, &pictures, error);
    if (analysis && has_doubtful_dropout(shots, analysis, doubts)) {
        use_peaks(shots, calibration, &pictures);
        qc_analysis_free(analysis);
        analysis = qc_analyse(panel, &pictures, error);
    }
    if (analysis && analysis->sight != QC_SIGHT_PANEL)
        name_unchanging(analysis, shots->plainly_lit);
    if (analysis && gaps_could_explain(shots, analysis, doubts)) {
        qc_fail(error, QC_ERROR_CAMERA,
                _("this display scans in step with the camera, so a faulty row cannot be told from "
                  "the gap between two frames: test it at another frame_rate, such as 30 Hz"));
        return NULL;
    }
    return g_steal_pointer(&analysis);
}
