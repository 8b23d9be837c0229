/* The procedures of set-up and calibration. */
#include "tests_seq/optics/capture/calibration.h"

#include "tests_seq/optics/capture/live_shots.h"
#include "tests_seq/optics/linear_system.h"

#include <glib/gi18n.h>
#include <math.h>

#define DARK_FRAMES 4
#define HOT_LEVEL 0.08      /* above the dark level, in every dark frame */
#define MOST_DARK_LEVEL 0.1 /* a quarter of a lit pixel */
#define MOST_FALLOFF 0.6
#define MOST_BALANCE_ERROR 3.0 /* between two channels, against the camera's nominal colours */
#define FLAT_TERMS 4
#define HEARTBEAT_US 20000

typedef struct {
    QcShots shots;
    QcLiveRequest request;
    QcAnalysis *analysis;
    GError *error;
} Trial;

static void clear_trial(Trial *trial)
{
    qc_shots_clear(&trial->shots);
    g_clear_pointer(&trial->analysis, qc_analysis_free);
    g_clear_error(&trial->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, clear_trial)

typedef struct {
    Trial *trial;
    GAsyncQueue *done;
} Job;

static gpointer analyse(gpointer data)
{
    const Job *job = data;
    Trial *trial = job->trial;
    trial->analysis = qc_shots_analyse(&trial->shots, &trial->request, &trial->error);
    g_async_queue_push(job->done, trial);
    return NULL;
}

/* The module is lit, and on a slow computer its watchdog would not wait for the analysis. */
static gboolean analyse_beside(const QcLiveHost *host, Trial *trial, GError **error)
{
    g_autoptr(GAsyncQueue) done = g_async_queue_new();
    Job job = { trial, done };
    g_clear_pointer(&trial->analysis, qc_analysis_free);
    GThread *thread = g_thread_new("analysis", analyse, &job);
    gboolean sound = TRUE;
    while (sound && !g_async_queue_timeout_pop(done, HEARTBEAT_US))
        sound = host->wait_until(host->data, qc_clock_now_ns(host->clock), error);
    g_thread_join(thread);
    if (sound && !trial->analysis)
        g_propagate_error(error, g_steal_pointer(&trial->error));
    return sound && trial->analysis;
}

static QcCameraCalibration *run_trial(const QcLiveHost *host, const QcLiveRequest *request,
                                      Trial *trial, GError **error)
{
    QcCameraTraits traits;
    if (!qc_camera_measure_traits(host, request, &traits, error))
        return NULL;
    trial->request = *request;
    trial->request.calibration = NULL;
    trial->request.all_on_since_ns = qc_clock_now_ns(host->clock) + 2 * request->scan_period_ns;
    qc_shots_init(&trial->shots, request, &traits);
    if (!qc_live_expose(host, &trial->request, &trial->shots, error) ||
        !qc_live_shoot(host, &trial->request, &trial->shots, NULL, NULL, error) ||
        !analyse_beside(host, trial, error))
        return NULL;
    if (trial->analysis->sight == QC_SIGHT_NOTHING_LIT) {
        qc_fail(error, QC_ERROR_CAMERA,
                _("the camera sees no light: seat a good module and uncover the lens"));
        return NULL;
    }
    const QcShot *shot = qc_shots_get(&trial->shots, QC_PATTERN_ALL_ON, 0);
    QcCameraCalibration *calibration = g_new0(QcCameraCalibration, 1);
    calibration->width = shot->image->width;
    calibration->height = shot->image->height;
    calibration->exposure = shot->exposure;
    calibration->traits = traits;
    return calibration;
}

/* Until there is a flat field, the lens's own falloff may make a good module look uneven. */
static gboolean require_good(const QcAnalysis *analysis, gboolean allow_uneven, GError **error)
{
    for (guint i = 0; i < analysis->defects->len; i++) {
        const char *kind_name = g_array_index(analysis->defects, QcDefect, i).kind_name;
        if (!allow_uneven || !g_str_equal(kind_name, "non_uniform"))
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("the module shows the defect %s: use a good one, and check that the "
                             "glass is clean and the camera upright"),
                           kind_name);
    }
    return TRUE;
}

QcCameraCalibration *qc_camera_set_up(const QcLiveHost *host, const QcLiveRequest *request,
                                      GError **error)
{
    g_auto(Trial) trial = { 0 };
    g_autoptr(QcCameraCalibration) calibration = run_trial(host, request, &trial, error);
    if (!calibration || !require_good(trial.analysis, FALSE, error))
        return NULL;
    return g_steal_pointer(&calibration);
}

/* Adds @image to the mean dark level, and keeps in @least each sensor pixel's lowest code. */
static void add_dark_frame(const QcImage *image, QcCameraCalibration *calibration, guint8 *least)
{
    const float *linear = qc_linear_from_srgb();
    gsize size = (gsize)image->width * image->height;
    for (gsize i = 0; i < size; i++) {
        guint8 brightest = 0;
        for (guint channel = 0; channel < 3; channel++) {
            guint8 code = image->pixels[i * image->channels + channel % image->channels];
            calibration->dark[channel] += linear[code] / (double)(size * DARK_FRAMES);
            brightest = MAX(brightest, code);
        }
        least[i] = MIN(least[i], brightest);
    }
}

static gboolean find_hot_pixels(const guint8 *least, QcCameraCalibration *calibration,
                                GError **error)
{
    const double *dark = calibration->dark;
    double level = MAX(dark[0], MAX(dark[1], dark[2]));
    guint8 threshold = qc_srgb_from_linear(level + HOT_LEVEL);
    guint hot = 0;
    for (guint32 i = 0; i < calibration->width * calibration->height; i++) {
        if (least[i] > threshold && hot++ < QC_MAX_HOT_PIXELS)
            calibration->hot[calibration->hot_count++] = i;
    }
    if (level > MOST_DARK_LEVEL || hot > QC_MAX_HOT_PIXELS)
        return qc_fail(
            error, QC_ERROR_CAMERA,
            _("the dark frame is not dark: close the box, and cover any lamp inside it"));
    return TRUE;
}

static gboolean take_dark_frame(const QcLiveHost *host, const Trial *trial,
                                QcCameraCalibration *calibration, GError **error)
{
    g_autoptr(QcImage) off = qc_pattern_draw(QC_PATTERN_ALL_OFF, &trial->request.profile->panel);
    if (!host->show(host->data, off->pixels, error))
        return FALSE;
    gsize size = (gsize)calibration->width * calibration->height;
    g_autofree guint8 *least = memset(g_malloc(size), 255, size);
    gint64 from_ns = qc_clock_now_ns(host->clock);
    for (guint frame = 0; frame < DARK_FRAMES; frame++) {
        g_autoptr(QcShot) shot = qc_live_take(host, trial->shots.camera, from_ns, error);
        if (!shot)
            return FALSE;
        if (shot->image->width != calibration->width || shot->image->height != calibration->height)
            return qc_fail(error, QC_ERROR_CAMERA,
                           _("the camera changed its picture format during the test"));
        add_dark_frame(shot->image, calibration, least);
        from_ns = shot->times.begin_ns + trial->shots.span_ns / 2;
    }
    return find_hot_pixels(least, calibration, error);
}

/* A lens loses light evenly about its axis, while glass mostly slopes from side to side. Fitting
 * both and keeping the first stops the reference module's own slope from becoming everyone's. */
static gboolean fit_flat_field(const QcAnalysis *analysis, QcCameraCalibration *calibration,
                               GError **error)
{
    const QcPanelSpec *panel = &analysis->panel;
    QcCameraCalibration unit = { calibration->width, calibration->height, .falloff = 1 };
    double normal[FLAT_TERMS * FLAT_TERMS] = { 0 }, sums[FLAT_TERMS] = { 0 };
    for (guint i = 0; analysis->luminance && i < panel->width * panel->height; i++) {
        guint row = i / panel->width;
        QcPoint at = qc_grid_map(&analysis->grid, i % panel->width, row);
        double terms[FLAT_TERMS] = { 1, qc_flat_response(&unit, at) - 1, at.x / unit.width - 0.5,
                                     at.y / unit.height - 0.5 };
        for (guint j = 0; j < FLAT_TERMS * FLAT_TERMS; j++)
            normal[j] += terms[j / FLAT_TERMS] * terms[j % FLAT_TERMS];
        for (guint j = 0; j < FLAT_TERMS; j++)
            sums[j] += terms[j] * analysis->luminance[i];
    }
    gboolean solved = qc_cholesky_factor(normal, FLAT_TERMS);
    if (solved)
        qc_cholesky_solve(normal, FLAT_TERMS, sums);
    if (!solved || !(sums[1] / sums[0] < MOST_FALLOFF))
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("the picture darkens too much towards its corners: close the iris a "
                         "little, or move the camera back"));
    calibration->falloff = MAX(sums[1] / sums[0], 0);
    return TRUE;
}

/* One reference colour fixes the gain of each channel; how the channels mix is the maker's word. */
static gboolean fit_matrix(const QcMatrix *nominal, const double rgb[3],
                           QcCameraCalibration *calibration, GError **error)
{
    const QcLight *reference = &calibration->reference;
    double xyz[3], expected[3], seen[3], gains[3];
    QcMatrix inverse = qc_matrix_inverse(nominal);
    qc_xyz_from_light(reference->cd_m2, reference->cie_x, reference->cie_y, xyz);
    qc_matrix_apply(&inverse, xyz, expected);
    qc_matrix_apply(nominal, rgb, seen);
    calibration->colour = calibration->colour && isfinite(xyz[0]) && qc_rgb_in_gamut(rgb) &&
                          qc_rgb_in_gamut(expected);
    for (guint channel = 0; channel < 3; channel++)
        gains[channel] =
            calibration->colour ? expected[channel] / rgb[channel] : reference->cd_m2 / seen[1];
    double least = MIN(gains[0], MIN(gains[1], gains[2]));
    if (!(least > 0) || MAX(gains[0], MAX(gains[1], gains[2])) > MOST_BALANCE_ERROR * least)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the camera sees quite another colour than the reference's: check CIE x "
                         "and y, and the camera's white balance"));
    for (guint i = 0; i < 9; i++)
        calibration->rgb_to_xyz.at[i / 3][i % 3] = nominal->at[i / 3][i % 3] * gains[i % 3];
    return TRUE;
}

QcCameraCalibration *qc_camera_calibrate(const QcLiveHost *host, const QcLiveRequest *request,
                                         const QcLight *reference, GError **error)
{
    g_auto(Trial) trial = { 0 };
    g_autoptr(QcCameraCalibration) calibration = run_trial(host, request, &trial, error);
    if (!calibration || !require_good(trial.analysis, TRUE, error) ||
        !take_dark_frame(host, &trial, calibration, error) ||
        !fit_flat_field(trial.analysis, calibration, error))
        return NULL;
    trial.request.calibration = calibration;
    if (!analyse_beside(host, &trial, error) || !require_good(trial.analysis, FALSE, error))
        return NULL;
    double rgb[3] = { 0 };
    QcCameraInfo info;
    qc_camera_describe(request->camera, &info);
    calibration->reference = *reference;
    calibration->photometric = qc_shots_measure_rgb(&trial.shots, trial.analysis, calibration, rgb);
    /* A grey camera's picture may come in three equal channels. */
    calibration->colour = fabs(rgb[0] - rgb[1]) + fabs(rgb[2] - rgb[1]) > 1e-6 * rgb[1];
    if (!fit_matrix(&info.rgb_to_xyz, rgb, calibration, error))
        return NULL;
    return g_steal_pointer(&calibration);
}
