#include "tests_seq/optics/capture/live_shots.h"

#include "tests_seq/controllers/controller.h"

/* Under a rolling shutter the bands do not even out over the panel, but only over time: 20 scans
 * of an oscillator that is 10 % slow leave under 5 %. */
#define AVERAGED_SCANS 22
#define LEAST_AVERAGED_SHOTS 4

static void free_shot(gpointer shot)
{
    qc_shot_free(shot);
}

void qc_shots_init(QcShots *shots, const QcLiveRequest *request, const QcCameraTraits *traits)
{
    *shots = (QcShots){ .scan_ns = request->scan_period_ns,
                        .meter = g_ptr_array_new_with_free_func(free_shot) };
    if (!traits && request->calibration)
        traits = &request->calibration->traits;
    qc_camera_describe(request->camera, &shots->info);
    shots->joined = qc_camera_frames_to_join(&shots->info, shots->scan_ns);
    shots->camera = qc_camera_correct(request->camera, traits, shots->joined);
    shots->span_ns = shots->joined * shots->info.frame_period_ns;
    shots->scans_columns = request->profile->controller->scans_columns;
    shots->rolling = shots->info.readout_ns > 0;
    gint64 averaged =
        shots->rolling ? (AVERAGED_SCANS * shots->scan_ns - 1) / shots->span_ns + 1 : 0;
    shots->all_on_wanted = CLAMP(averaged, LEAST_AVERAGED_SHOTS, QC_MAX_FRAMES);
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        shots->of[pattern] = g_ptr_array_new_with_free_func(free_shot);
}

void qc_shots_clear(QcShots *shots)
{
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        g_clear_pointer(&shots->of[pattern], g_ptr_array_unref);
    g_clear_pointer(&shots->meter, g_ptr_array_unref);
    g_clear_pointer(&shots->camera, qc_camera_free);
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

QcPoint *qc_row_centres(const QcGrid *grid, guint y, guint count)
{
    QcPoint terms[QC_GRID_DEGREE + 1], *centres = g_new(QcPoint, count);
    qc_grid_row(grid, y, terms);
    for (guint x = 0; x < count; x++) {
        double u = (x - grid->origin.x) / grid->scale;
        QcPoint sum = terms[QC_GRID_DEGREE];
        for (int power = QC_GRID_DEGREE; power-- > 0;)
            sum = (QcPoint){ sum.x * u + terms[power].x, sum.y * u + terms[power].y };
        centres[x] = sum;
    }
    return centres;
}
