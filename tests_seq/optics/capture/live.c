#include "tests_seq/optics/capture/live.h"

#include "tests_seq/optics/capture/glass_record.h"
#include "tests_seq/optics/capture/live_shots.h"
#include "tests_seq/optics/defects/evidence.h"

#include <glib/gi18n.h>
#include <math.h>

struct QcLive {
    QcLiveRequest request;
    char *step;
    QcShots shots;
    /* The first develops the all-on frames during the later patterns; the second does the rest
     * during power-down. */
    GThread *developer, *judge;
    /* The judge's findings. */
    GError *error;
    QcAnalysis *analysis;
    QcLight light;
    gboolean in_gamut;
};

static void join(GThread **thread)
{
    if (*thread)
        g_thread_join(g_steal_pointer(thread));
}

static gpointer develop_all_on(gpointer data)
{
    QcLive *live = data;
    /* A frame that fails here fails again for the judge, who reports it. */
    return GINT_TO_POINTER(qc_shots_develop(&live->shots, QC_PATTERN_ALL_ON, NULL));
}

static void start_developer(gpointer data)
{
    QcLive *live = data;
    live->developer = g_thread_new("develop", develop_all_on, live);
}

static gpointer judge(gpointer data)
{
    QcLive *live = data;
    const QcCameraCalibration *calibration = live->request.calibration;
    join(&live->developer);
    live->analysis = qc_shots_analyse(&live->shots, &live->request, &live->error);
    if (!live->analysis)
        return NULL;
    live->light =
        qc_shots_measure_light(&live->shots, live->analysis, calibration, &live->in_gamut);
    return NULL;
}

QcImage *qc_live_take_glass(const QcLiveHost *host, const QcLiveRequest *request, gint64 since_ns,
                            GError **error)
{
    const QcCameraCalibration *kept = request->calibration;
    /* The lamp is steady, so one frame will do however short it is. */
    g_autoptr(QcCamera) camera = qc_camera_correct(request->camera, kept ? &kept->traits : NULL, 1);
    g_autoptr(QcShot) shot = qc_live_take(host, camera, since_ns, error);
    if (!shot)
        return NULL;
    if (kept && kept->width == shot->image->width && kept->height == shot->image->height)
        qc_mend_hot_pixels(shot->image, kept);
    return qc_image_ref(shot->image);
}

QcLive *qc_live_capture(const QcLiveHost *host, const QcLiveRequest *request, GError **error)
{
    g_autoptr(QcLive) live = g_new0(QcLive, 1);
    live->request = *request;
    live->step = g_strdup(request->step);
    if (request->glass)
        qc_image_ref(request->glass);
    qc_shots_init(&live->shots, request, NULL);
    if (!qc_live_expose(host, request, &live->shots, error) ||
        !qc_live_shoot(host, request, &live->shots, start_developer, live, error))
        return NULL;
    live->judge = g_thread_new("judge", judge, live);
    return g_steal_pointer(&live);
}

static gboolean is_within(double value, const QcLimit *limit)
{
    return !(value < limit->min) && !(value > limit->max);
}

static void record_figure(const QcLive *live, QcRecord *record, QcFigure figure, double value)
{
    const QcLimit *limit = &live->request.profile->modes[live->request.supply].limits[figure];
    /* A colour at the edge of the camera's gamut can be proved wrong, but not right. */
    if (figure != QC_FIGURE_LUMINANCE && !live->in_gamut && is_within(value, limit))
        value = NAN;
    if (!live->request.judge_light)
        limit = NULL;
    if (isnan(value))
        qc_record_not_run(record, live->step, qc_figure_name(figure), qc_figure_unit(figure),
                          limit);
    else
        qc_record_measure(record, live->step, qc_figure_name(figure), qc_figure_unit(figure), value,
                          limit);
}

static gboolean has_defect(const QcAnalysis *analysis, const char *kind_name)
{
    for (guint i = 0; i < analysis->defects->len; i++) {
        if (g_str_equal(g_array_index(analysis->defects, QcDefect, i).kind_name, kind_name))
            return TRUE;
    }
    return FALSE;
}

static void record_uniformity(const QcLive *live, QcRecord *record)
{
    const QcAnalysis *analysis = live->analysis;
    QcLimit limit = { analysis->panel.uniformity, NAN, NAN };
    guint defects = record->defects->len;
    if (isnan(analysis->uniformity))
        qc_record_not_run(record, live->step, "uniformity", "", &limit);
    else
        qc_record_measure(record, live->step, "uniformity", "", analysis->uniformity, &limit);
    /* One cause gives one defect, and the analysis has located this one. */
    if (has_defect(analysis, "non_uniform"))
        g_array_set_size(record->defects, defects);
}

static void record_evidence(QcLive *live, QcRecord *record, gboolean failed)
{
    if (failed) {
        const QcShot *shot = qc_shots_get(&live->shots, qc_evidence_pattern(live->analysis), 0);
        g_autoptr(GBytes) annotated = qc_evidence_annotate(live->analysis, shot->image);
        qc_record_attach(record, "annotated", "image/png", annotated);
    }
    g_autoptr(GBytes) map = qc_evidence_luminance_map(live->analysis, !failed);
    if (map)
        qc_record_attach(record, "luminance_map", "image/png", map);
}

static gboolean needs_cleaning(const QcLive *live)
{
    QcDirt dirt = live->analysis->dirt;
    QcCleaning cleaning = live->request.cleaning;
    return (dirt == QC_DIRT_SEEN && cleaning != QC_CLEAN_NEVER) ||
           (dirt == QC_DIRT_POSSIBLE && cleaning == QC_CLEAN_IF_POSSIBLE);
}

/* What a reader of these defects should know about dirt, or NULL. */
static const char *dirt_remark(const QcLive *live)
{
    if (live->analysis->dirt == QC_DIRT_NONE)
        return NULL;
    return live->request.cleaning == QC_CLEAN_NEVER ? N_("It remained after cleaning.")
                                                    : N_("Dirt cannot be ruled out.");
}

static void record_defects(const QcLive *live, QcRecord *record)
{
    const char *remark = dirt_remark(live);
    for (guint i = 0; i < live->analysis->defects->len; i++) {
        QcDefect *defect = qc_defects_add_copy(
            record->defects, &g_array_index(live->analysis->defects, QcDefect, i));
        if (!remark)
            continue;
        g_autofree char *detail =
            qc_phrase_join(defect->detail_phrase ?: defect->detail, " ", remark);
        qc_phrase_keep(detail, &defect->detail, &defect->detail_phrase);
    }
}

static void record_contrast(const QcLive *live, QcRecord *record)
{
    if (!isnan(live->analysis->worst_contrast))
        qc_record_measure(record, live->step, "worst_contrast", "", live->analysis->worst_contrast,
                          NULL);
}

gboolean qc_live_finish(QcLive *live, QcRecord *record, gboolean *nothing_lit, GError **error)
{
    join(&live->judge);
    *nothing_lit = FALSE;
    if (!live->analysis) {
        g_propagate_error(error, g_steal_pointer(&live->error));
        return FALSE;
    }
    gboolean dirty = needs_cleaning(live);
    qc_glass_record_attach(record, live->analysis, live->request.glass, dirty);
    if (dirty) {
        record_evidence(live, record, TRUE);
        return qc_refuse_dirt(live->analysis, error);
    }
    *nothing_lit = live->analysis->sight == QC_SIGHT_NOTHING_LIT;
    if (!*nothing_lit)
        record_defects(live, record);
    record_uniformity(live, record);
    record_contrast(live, record);
    record_figure(live, record, QC_FIGURE_LUMINANCE, live->light.cd_m2);
    record_figure(live, record, QC_FIGURE_CIE_X, live->light.cie_x);
    record_figure(live, record, QC_FIGURE_CIE_Y, live->light.cie_y);
    record_evidence(live, record, *nothing_lit || record->defects->len > 0);
    return TRUE;
}

void qc_live_free(QcLive *live)
{
    if (!live)
        return;
    join(&live->judge);
    join(&live->developer);
    qc_shots_clear(&live->shots);
    g_clear_pointer(&live->analysis, qc_analysis_free);
    g_clear_error(&live->error);
    g_clear_pointer(&live->request.glass, qc_image_unref);
    g_free(live->step);
    g_free(live);
}
