/* Makes any camera look like the one that the analysis expects. */
#include "tests_seq/optics/capture/traits.h"

#include <glib/gi18n.h>
#include <math.h>

#define SLOWEST_OSCILLATOR 1.12
#define LEAST_DUTY 0.75
/* In a frame that is shorter than a scan, a row that falls between two exposures stays dark. */
#define LEAST_JOINED_DUTY 0.95
#define LIGHT_STEPS 8192

typedef struct {
    QcCamera seam;
    QcCamera *inner;
    double gamma;
    gint64 lag_ns, period_ns;
    guint joined;
    GPtrArray *run; /* the last frames, each in a counted box, with no break among them */
} Corrected;

typedef struct {
    GPtrArray *frames;
    double gamma;
} Source;

guint qc_camera_frames_to_join(const QcCameraInfo *info, gint64 scan_ns)
{
    return (guint)fmax(ceil(2 * SLOWEST_OSCILLATOR * scan_ns / info->frame_period_ns), 1);
}

gboolean qc_camera_check_duty(gint64 exposure_ns, gint64 period_ns, guint joined, GError **error)
{
    if (exposure_ns >= (joined > 1 ? LEAST_JOINED_DUTY : LEAST_DUTY) * period_ns)
        return TRUE;
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the camera exposes for only %.1f ms of a frame that lasts %.1f ms, so scan "
                     "bands would look like defects: choose a frame_rate at which it exposes "
                     "throughout"),
                   (double)exposure_ns / QC_MS, (double)period_ns / QC_MS);
}

static void clear_box(gpointer box)
{
    qc_frame_free(*(QcFrame **)box);
}

static void release_box(gpointer box)
{
    g_atomic_rc_box_release_full(box, clear_box);
}

static const QcFrame *frame_at(const GPtrArray *frames, guint index)
{
    return *(QcFrame **)frames->pdata[index];
}

typedef struct {
    guint32 light[256]; /* one frame's share of the mean, in LIGHT_STEPS */
    guint8 code[LIGHT_STEPS + 1];
} Tables;

static void fill_tables(const Source *source, Tables *tables)
{
    float linear[256];
    qc_tone_curve_fill(source->gamma, linear);
    for (guint code = 0; code < 255; code++)
        tables->light[code] = lroundf(linear[code] * LIGHT_STEPS / source->frames->len);
    tables->light[255] = LIGHT_STEPS; /* what is clipped in one frame is clipped in the mean */
    const float *srgb = qc_linear_from_srgb();
    for (guint step = 0, code = 0; step <= LIGHT_STEPS; step++) {
        while (code < 255 && 2.0F * step > (srgb[code] + srgb[code + 1]) * LIGHT_STEPS)
            code++;
        tables->code[step] = code;
    }
}

/* From the largest share that one frame had in each sum. */
static QcImage *draw_peak(const QcImage *like, const Tables *tables, const guint16 *most,
                          guint frames)
{
    QcImage *peak = qc_image_new(like->width, like->height, like->channels);
    guint8 *codes = peak->pixels;
    for (gsize i = 0, size = (gsize)like->width * like->height * like->channels; i < size; i++)
        codes[i] = tables->code[MIN(most[i] * frames, LIGHT_STEPS)];
    return peak;
}

static void add_frame(const QcImage *image, const Tables *tables, guint32 *sums, guint16 *most)
{
    gsize size = (gsize)image->width * image->height * image->channels;
    for (gsize i = 0; i < size; i++)
        sums[i] += tables->light[image->pixels[i]];
    for (gsize i = 0; most && i < size; i++)
        most[i] = MAX(most[i], tables->light[image->pixels[i]]);
}

static QcImage *add_up(const QcFrame *frame, QcImage **peak, GError **error)
{
    const Source *source = frame->source;
    g_autoptr(QcImage) mean = qc_frame_develop(frame_at(source->frames, 0), error);
    if (!mean || (source->frames->len == 1 && source->gamma == QC_GAMMA_SRGB))
        return g_steal_pointer(&mean);
    Tables tables;
    fill_tables(source, &tables);
    gsize size = (gsize)mean->width * mean->height * mean->channels;
    g_autofree guint32 *sums = g_new0(guint32, size);
    g_autofree guint16 *most = peak && source->frames->len > 1 ? g_new0(guint16, size) : NULL;
    add_frame(mean, &tables, sums, most);
    for (guint index = 1; index < source->frames->len; index++) {
        g_autoptr(QcImage) next = qc_frame_develop(frame_at(source->frames, index), error);
        if (!next)
            return NULL;
        if (next->width != mean->width || next->height != mean->height ||
            next->channels != mean->channels) {
            qc_fail(error, QC_ERROR_CAMERA,
                    _("the camera changed its picture format during the test"));
            return NULL;
        }
        add_frame(next, &tables, sums, most);
    }
    if (most)
        *peak = draw_peak(mean, &tables, most, source->frames->len);
    guint8 *codes = mean->pixels;
    for (gsize i = 0; i < size; i++)
        codes[i] = tables.code[MIN(sums[i], LIGHT_STEPS)];
    return g_steal_pointer(&mean);
}

static QcImage *develop(const QcFrame *frame, GError **error)
{
    return add_up(frame, NULL, error);
}

QcImage *qc_frame_develop_joined(const QcFrame *frame, QcImage **peak, GError **error)
{
    return frame->develop == develop ? add_up(frame, peak, error) : qc_frame_develop(frame, error);
}

static void free_source(gpointer data)
{
    g_ptr_array_unref(((Source *)data)->frames);
    g_free(data);
}

static QcFrame *join(const Corrected *self)
{
    Source *source = g_new(Source, 1);
    *source = (Source){ g_ptr_array_new_with_free_func(release_box), self->gamma };
    for (guint i = 0; i < self->run->len; i++)
        g_ptr_array_add(source->frames, g_atomic_rc_box_acquire(self->run->pdata[i]));
    QcFrame *frame = g_memdup2(frame_at(self->run, self->run->len - 1), sizeof *frame);
    frame->times.begin_ns = frame_at(self->run, 0)->times.begin_ns - self->lag_ns;
    frame->settled = frame->settled && frame_at(self->run, 0)->settled;
    frame->develop = develop;
    frame->source = source;
    frame->free_source = free_source;
    return frame;
}

static void extend_run(Corrected *self, QcFrame *frame)
{
    GPtrArray *run = self->run;
    if (run->len > 0 && frame->times.begin_ns - frame_at(run, run->len - 1)->times.begin_ns >
                            3 * self->period_ns / 2)
        g_ptr_array_set_size(run, 0);
    if (run->len == self->joined)
        g_ptr_array_remove_index(run, 0);
    g_ptr_array_add(run, g_atomic_rc_box_dup(sizeof(QcFrame *), &frame));
}

static gboolean poll_frame(QcCamera *seam, QcFrame **frame, GError **error)
{
    Corrected *self = (Corrected *)seam;
    do {
        QcFrame *next = NULL;
        if (!qc_camera_poll(self->inner, &next, error))
            return FALSE;
        if (!next)
            return TRUE;
        extend_run(self, next);
    } while (self->run->len < self->joined);
    *frame = join(self);
    return TRUE;
}

static QcFrameTimes predict(QcCamera *seam, gint64 time_ns)
{
    const Corrected *self = (Corrected *)seam;
    QcFrameTimes first = qc_camera_predict(self->inner, time_ns + self->lag_ns);
    gint64 rest_ns = (self->joined - 1) * self->period_ns;
    return (QcFrameTimes){ first.begin_ns - self->lag_ns, first.end_ns + rest_ns,
                           first.arrival_ns + rest_ns };
}

static gboolean start(QcCamera *seam, GError **error)
{
    return qc_camera_start(((Corrected *)seam)->inner, error);
}

static void describe(QcCamera *seam, QcCameraInfo *info)
{
    qc_camera_describe(((Corrected *)seam)->inner, info);
}

static gboolean expose(QcCamera *seam, QcExposure exposure, GError **error)
{
    Corrected *self = (Corrected *)seam;
    const QcExposure *last = self->run->len > 0 ? &frame_at(self->run, 0)->exposure : &exposure;
    if (last->time_ns != exposure.time_ns || last->gain != exposure.gain)
        g_ptr_array_set_size(self->run, 0);
    return qc_camera_expose(self->inner, exposure, error);
}

static void free_camera(QcCamera *seam)
{
    g_ptr_array_unref(((Corrected *)seam)->run);
    g_free(seam);
}

QcCamera *qc_camera_correct(QcCamera *camera, const QcCameraTraits *traits, guint joined)
{
    static const QcCameraOps ops = { start, describe, expose, predict, poll_frame, free_camera };
    QcCameraInfo info;
    qc_camera_describe(camera, &info);
    gboolean measured = traits && traits->measured;
    Corrected *self = g_new(Corrected, 1);
    *self = (Corrected){ .seam = { &ops },
                         .inner = camera,
                         .gamma = measured ? traits->gamma : info.gamma,
                         .lag_ns = measured ? traits->lag_ns : 0,
                         .period_ns = info.frame_period_ns,
                         .joined = joined,
                         .run = g_ptr_array_new_with_free_func(release_box) };
    return &self->seam;
}
