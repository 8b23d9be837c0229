#include "tests/support/camera_rig.h"

#include "station/sockets/camera_store.h"
#include "tests_seq/controllers/controller.h"

#define NOMINAL_SCAN_NS (11400 * QC_US) /* the slowest of the five modules, which bands worst */
#define POWER_UP_NS (310 * QC_MS)

static QcCamera *sound(QcCamera *seam)
{
    return ((QcCameraRig *)seam)->sound;
}

static gboolean rig_start(QcCamera *seam, GError **error)
{
    return qc_camera_start(sound(seam), error);
}

static void rig_describe(QcCamera *seam, QcCameraInfo *info)
{
    qc_camera_describe(sound(seam), info);
}

static gboolean rig_expose(QcCamera *seam, QcExposure exposure, GError **error)
{
    return qc_camera_expose(sound(seam), exposure, error);
}

static QcFrameTimes rig_predict(QcCamera *seam, gint64 time_ns)
{
    return qc_camera_predict(sound(seam), time_ns);
}

/* The rig keeps every frame until the next seating, and lends out their pictures. */
static void keep_source(gpointer source)
{
}

static gboolean rig_poll(QcCamera *seam, QcFrame **frame, GError **error)
{
    QcCameraRig *rig = (QcCameraRig *)seam;
    QcFrame *fresh;
    if (!qc_camera_poll(rig->sound, &fresh, error))
        return FALSE;
    if (!fresh)
        return TRUE;
    g_ptr_array_add(rig->frames, fresh);
    gint64 number = (fresh->times.end_ns - rig->request.all_on_since_ns) / rig->period_ns;
    if (rig->silent || (rig->drop_frame && number == rig->drop_frame))
        return rig_poll(seam, frame, error);
    guint age = rig->stale_frame && number == rig->stale_frame ? 3 : rig->lag_frames;
    const QcFrame *shown =
        rig->frames->pdata[rig->frames->len - 1 - MIN(age, rig->frames->len - 1)];
    *frame = g_memdup2(fresh, sizeof *fresh);
    (*frame)->source = shown->source;
    (*frame)->free_source = keep_source;
    return TRUE;
}

static void shine(QcCameraRig *rig, const guint8 *lit)
{
    const QcPanelSpec *panel = &rig->profile->panel;
    g_autofree float *cd_m2 = g_new(float, panel->width * panel->height);
    for (guint i = 0; i < panel->width * panel->height; i++)
        cd_m2[i] = !lit || lit[i] ? rig->light.cd_m2 * rig->efficiency[i] : 0;
    gboolean columns = rig->profile->controller->scans_columns;
    QcVirtualLight light = { cd_m2,
                             rig->light.cie_x,
                             rig->light.cie_y,
                             rig->scan_ns,
                             columns ? panel->width : panel->height,
                             columns };
    qc_virtual_camera_light(rig->lens, qc_clock_now_ns(rig->clock), &light);
}

static gboolean show(gpointer data, const guint8 *lit, GError **error)
{
    QcCameraRig *rig = data;
    qc_clock_sleep(rig->clock, rig->write_ns);
    rig->shows++;
    if (!rig->deaf)
        shine(rig, lit);
    return TRUE;
}

static gboolean wait_until(gpointer data, gint64 time_ns, GError **error)
{
    QcCameraRig *rig = data;
    if (rig->abort_ns && time_ns >= rig->abort_ns)
        return qc_fail(error, QC_ERROR_ABORTED, "stopped");
    qc_clock_sleep_until(rig->clock, time_ns);
    return TRUE;
}

static void free_frame(gpointer frame)
{
    qc_frame_free(frame);
}

QcCameraRig *qc_camera_rig_new(const char *module, const char *camera)
{
    static const QcCameraOps ops = { rig_start, rig_describe, rig_expose, rig_predict, rig_poll };
    QcCameraRig *rig = g_new0(QcCameraRig, 1);
    rig->seam.ops = &ops;
    rig->clock = qc_clock_new_virtual();
    rig->lens = qc_virtual_camera_new(rig->clock);
    g_autofree char *text = g_strconcat("[camera]\n", camera, NULL);
    g_autoptr(QcIni) ini = qc_ini_parse("station.ini", text, NULL);
    rig->settings = qc_camera_settings_read(ini, NULL, TRUE, NULL);
    qc_virtual_camera_fit(rig->lens, rig->settings);
    rig->sound = qc_virtual_camera_open(rig->lens);
    rig->profile = qc_profile_load(module, NULL, NULL);
    g_assert_nonnull(rig->profile);
    rig->calibration = qc_camera_virtual_calibration(rig->settings, rig->profile, QC_SUPPLY_PUMP);
    rig->period_ns = rig->calibration->traits.period_ns;
    rig->efficiency = g_new(float, rig->profile->panel.width * rig->profile->panel.height);
    rig->frames = g_ptr_array_new_with_free_func(free_frame);
    rig->write_ns = QC_MS;
    rig->host = (QcLiveHost){ show, wait_until, rig->clock, rig };
    rig->request = (QcLiveRequest){ &rig->seam,       rig->profile, QC_SUPPLY_PUMP, NOMINAL_SCAN_NS,
                                    rig->calibration, TRUE,         "patterns" };
    qc_camera_rig_seat(rig, 1);
    return rig;
}

void qc_camera_rig_free(QcCameraRig *rig)
{
    g_ptr_array_unref(rig->frames);
    qc_camera_free(rig->sound);
    qc_virtual_camera_free(rig->lens);
    qc_profile_free(rig->profile);
    qc_clock_free(rig->clock);
    qc_camera_settings_free(rig->settings);
    g_clear_pointer(&rig->request.glass, qc_image_unref);
    g_free(rig->calibration);
    g_free(rig->efficiency);
    g_free(rig);
}

void qc_camera_rig_seat(QcCameraRig *rig, guint32 seed)
{
    const QcPanelSpec *panel = &rig->profile->panel;
    QcVirtualGlass glass = {
        panel->width,     panel->height,    panel->pitch_x_m,         panel->pitch_y_m,
        panel->pixel_x_m, panel->pixel_y_m, rig->profile->upside_down
    };
    qc_virtual_camera_seat(rig->lens, &glass, &rig->scene, &rig->habits, seed);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed + 1000);
    double slope = g_rand_double_range(random, -0.05, 0.05);
    for (guint i = 0; i < panel->width * panel->height; i++) {
        double spread = 0; /* the sum of three has a sigma of 2 % */
        for (guint term = 0; term < 3; term++)
            spread += g_rand_double_range(random, -0.02, 0.02);
        rig->efficiency[i] = 1 + spread + slope * ((i % panel->width + 0.5) / panel->width - 0.5);
    }
    rig->light = rig->calibration->reference;
    rig->scan_ns = rig->request.scan_period_ns / g_rand_double_range(random, 0.9, 1.1);
    rig->deaf = rig->silent = FALSE;
    rig->lag_frames = rig->stale_frame = rig->drop_frame = rig->shows = 0;
    rig->abort_ns = 0;
    g_ptr_array_set_size(rig->frames, 0);
    qc_clock_sleep(rig->clock, g_rand_int_range(random, 0, rig->period_ns));
}

void qc_camera_rig_light(QcCameraRig *rig)
{
    g_assert_true(qc_live_prepare(rig->request.camera, rig->request.calibration, NULL));
    gint64 start_ns = qc_clock_now_ns(rig->clock);
    g_clear_pointer(&rig->request.glass, qc_image_unref);
    if (rig->side_light) {
        qc_virtual_camera_side_light(rig->lens, start_ns, TRUE);
        rig->request.glass = qc_live_take_glass(&rig->host, &rig->request, start_ns, NULL);
        qc_virtual_camera_side_light(rig->lens, qc_clock_now_ns(rig->clock), FALSE);
    }
    qc_clock_sleep_until(rig->clock, start_ns + POWER_UP_NS);
    shine(rig, NULL);
    rig->request.all_on_since_ns = qc_clock_now_ns(rig->clock);
}

QcRecord *qc_camera_rig_check(QcCameraRig *rig, GError **error)
{
    g_autoptr(QcLive) live = qc_live_capture(&rig->host, &rig->request, error);
    rig->capture_ns = qc_clock_now_ns(rig->clock) - rig->request.all_on_since_ns;
    g_autoptr(QcRecord) record = qc_record_new();
    gboolean nothing_lit;
    if (!live || !qc_live_finish(live, record, &nothing_lit, error) || nothing_lit)
        return NULL;
    return g_steal_pointer(&record);
}

QcRecord *qc_camera_rig_test(QcCameraRig *rig, GError **error)
{
    qc_camera_rig_light(rig);
    return qc_camera_rig_check(rig, error);
}
