#include "tests_seq/optics/capture/film.h"

#include "tests_seq/optics/capture/shot.h"
#include "tests_seq/optics/plane.h"

#include <glib/gi18n.h>
#include <math.h>

#define FILMED_SCANS 18
#define LEAST_FRAMES 4
#define BESIDE_SHARE 0.003 /* of the picture's width: about a third of a display pixel */

static void add_frame(QcFilm *film, const QcImage *image)
{
    gsize stride = qc_glance_stride(image), last = (gsize)image->width * image->height - 1;
    gsize green = image->channels / 3, apart = MAX(lround(BESIDE_SHARE * image->width), 1);
    QcFilmSample *samples = &film->samples[film->frames++ * film->count];
    for (gsize i = 0; i < film->count; i++) {
        const guint8 *pixel = &image->pixels[i * stride * image->channels];
        const guint8 *beside = &image->pixels[MIN(i * stride + apart, last) * image->channels];
        samples[i] = (QcFilmSample){ { pixel[0], pixel[green], pixel[2 * green] }, beside[green] };
    }
}

static gboolean fill(QcFilm *film, const QcFilming *filming, gint64 from_ns, GError **error)
{
    gint64 period_ns = filming->info.frame_period_ns, first_ns = 0, last_ns = 0, beats = 0;
    guint frames = MAX(FILMED_SCANS * filming->request->scan_period_ns / period_ns, LEAST_FRAMES);
    while (film->frames < frames) {
        g_autoptr(QcShot) shot =
            qc_live_take(filming->host, filming->request->camera, from_ns, error);
        if (!shot)
            return FALSE;
        if (shot->image->width != filming->info.width ||
            shot->image->height != filming->info.height)
            return qc_fail(error, QC_ERROR_CAMERA,
                           _("the camera changed its picture format during the test"));
        if (film->frames == 0) {
            film->count = shot->glance->count;
            film->samples = g_new(QcFilmSample, frames * film->count);
            first_ns = last_ns = shot->times.begin_ns;
        }
        beats += llround((double)(shot->times.begin_ns - last_ns) / period_ns);
        last_ns = shot->times.begin_ns;
        add_frame(film, shot->image);
    }
    film->period_ns = (last_ns - first_ns) / MAX(beats, 1);
    return TRUE;
}

QcFilm *qc_film_take(const QcFilming *filming, const QcImage *lit, gint64 pause_ns, GError **error)
{
    const QcLiveHost *host = filming->host;
    g_autoptr(QcFilm) film = g_new0(QcFilm, 1);
    if (!host->show(host->data, lit->pixels, error) ||
        !fill(film, filming, qc_clock_now_ns(host->clock) + pause_ns, error))
        return NULL;
    return g_steal_pointer(&film);
}

QcFilm *qc_film_pattern(const QcFilming *filming, QcPattern pattern, GError **error)
{
    g_autoptr(QcImage) lit = qc_pattern_draw(pattern, &filming->request->profile->panel);
    /* The new load takes two scans to pass through the pump. */
    return qc_film_take(filming, lit, 2 * filming->request->scan_period_ns, error);
}

void qc_film_free(QcFilm *film)
{
    if (!film)
        return;
    g_free(film->samples);
    g_free(film);
}

float *qc_film_mean(const QcFilm *film, const float *linear)
{
    float *mean = g_new0(float, film->count);
    const QcFilmSample *sample = film->samples;
    for (guint frame = 0; frame < film->frames; frame++) {
        for (guint i = 0; i < film->count; i++, sample++)
            mean[i] += linear[sample->rgb[1]] / film->frames;
    }
    return mean;
}

float qc_film_lit_level(const QcFilm *film, const float *mean)
{
    g_autofree float *sorted = g_memdup2(mean, film->count * sizeof *mean);
    return qc_quantile(sorted, film->count, 0.995);
}
