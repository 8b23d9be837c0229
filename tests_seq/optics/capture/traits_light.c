/* How a camera turns light into codes, and whether it always does so in the same way. */
#include "tests_seq/controllers/controller.h"
#include "tests_seq/optics/capture/film.h"

#include <glib/gi18n.h>
#include <math.h>

#define REACTION_NS (700 * QC_MS) /* an automatism has shown itself by then */
#define MOST_LEVEL_CHANGE 1.25    /* leftover scan bands, read by the wrong curve, come to half */
#define MOST_COLOUR_CHANGE 1.07
#define MOST_SHARPNESS_CHANGE 1.2

#define LEAST_SAMPLES 40
#define SAME_CURVE 0.07 /* of the light where two pixels overlap */
#define LEAST_GAMMA 0.8
#define MOST_GAMMA 3.2
#define BISECTIONS 10

typedef struct {
    double rgb[3], detail;
} Look;

static Look look_at(const QcFilm *film, const float *where, float least)
{
    const float *linear = qc_linear_from_srgb();
    Look look = { 0 };
    for (guint i = 0; i < film->frames * film->count; i++) {
        const QcFilmSample *sample = &film->samples[i];
        if (where[i % film->count] <= least)
            continue;
        for (guint channel = 0; channel < 3; channel++)
            look.rgb[channel] += linear[sample->rgb[channel]] / film->frames;
        look.detail += fabsf(linear[sample->rgb[1]] - linear[sample->beside]) / film->frames;
    }
    return look;
}

static gboolean has_changed(double before, double after, double most)
{
    return !(after <= most * before && before <= most * after);
}

static const char *find_automatism(const Look *all, const Look *part)
{
    double all_light = all->rgb[0] + all->rgb[1] + all->rgb[2];
    double part_light = part->rgb[0] + part->rgb[1] + part->rgb[2];
    if (has_changed(all->rgb[1], part->rgb[1], MOST_LEVEL_CHANGE))
        return _("exposure");
    if (has_changed(all->detail / all->rgb[1], part->detail / part->rgb[1], MOST_SHARPNESS_CHANGE))
        return _("focus");
    for (guint channel = 0; channel < 3; channel++) {
        if (all->rgb[channel] > 0.1 * all_light &&
            has_changed(all->rgb[channel] / all_light, part->rgb[channel] / part_light,
                        MOST_COLOUR_CHANGE))
            return _("white balance");
    }
    return NULL;
}

/* It is made of whole scanned lines, as a line's load changes its light. */
static QcImage *draw_quarter(const QcProfile *profile)
{
    guint width = profile->panel.width, height = profile->panel.height;
    QcImage *lit = qc_image_new(width, height, 1);
    for (guint i = 0; i < width * height; i++) {
        guint quarter =
            profile->controller->scans_columns ? 4 * (i % width) / width : 4 * (i / width) / height;
        lit->pixels[i] = quarter == 2 ? 255 : 0;
    }
    return lit;
}

/* What stays lit must look the same when the rest of the panel goes dark. */
gboolean qc_prove_locks(const QcFilming *filming, const QcFilm *all_on, GError **error)
{
    g_autoptr(QcImage) lit = draw_quarter(filming->request->profile);
    g_autoptr(QcFilm) part = qc_film_take(filming, lit, REACTION_NS, error);
    if (!part)
        return FALSE;
    g_autofree float *mean = qc_film_mean(part, qc_linear_from_srgb());
    float least = 0.15F * qc_film_lit_level(part, mean);
    Look before = look_at(all_on, mean, least), after = look_at(part, mean, least);
    const char *automatism = find_automatism(&before, &after);
    return !automatism ||
           qc_fail(error, QC_ERROR_CAMERA,
                   _("the pictures show that camera %s keeps its %s automatic, whatever it "
                     "reports: switch that off in the camera, or fit one with manual controls"),
                   filming->info.name, automatism);
}

enum { ON, OFF, EVEN, ODD, FILMS };
enum { BETWEEN, CENTRE, PLACES };

/* How often each code was seen, per frame. */
typedef struct {
    double counts[PLACES][FILMS][256];
    guint samples[PLACES];
} Histograms;

static void count_codes(const QcFilm *const films[FILMS], Histograms *seen)
{
    g_autofree float *on = qc_film_mean(films[ON], qc_linear_from_srgb());
    g_autofree float *even = qc_film_mean(films[EVEN], qc_linear_from_srgb());
    g_autofree float *odd = qc_film_mean(films[ODD], qc_linear_from_srgb());
    float least = 0.1F * qc_film_lit_level(films[ON], on);
    for (guint i = 0; i < films[ON]->count; i++) {
        float balance = MIN(even[i], odd[i]) / MAX(even[i], odd[i]);
        if (!(on[i] > least && (balance > 0.5F || balance < 0.1F)))
            continue;
        guint place = balance > 0.5F ? BETWEEN : CENTRE;
        seen->samples[place]++;
        for (guint film = 0; film < FILMS; film++) {
            const QcFilm *each = films[film];
            for (guint frame = 0; frame < each->frames; frame++)
                seen->counts[place][film][each->samples[frame * each->count + i].rgb[1]] +=
                    1.0 / each->frames;
        }
    }
}

/* By how much the two checkerboards exceed all-on where their pixels overlap. The centres, where
 * only one shines, tell how much brighter a half-lit row is. */
static double excess(const Histograms *seen, double gamma)
{
    float linear[256];
    qc_tone_curve_fill(gamma, linear);
    double ratios[PLACES];
    for (guint place = 0; place < PLACES; place++) {
        double sums[FILMS] = { 0 };
        for (guint i = 0; i < FILMS * 256; i++)
            sums[i / 256] += seen->counts[place][i / 256][i % 256] * linear[i % 256];
        ratios[place] = (sums[EVEN] + sums[ODD] - 2 * sums[OFF]) / (sums[ON] - sums[OFF]);
    }
    return ratios[BETWEEN] / ratios[CENTRE] - 1;
}

static double solve_gamma(const Histograms *seen)
{
    if (fabs(excess(seen, QC_GAMMA_SRGB)) < SAME_CURVE)
        return QC_GAMMA_SRGB;
    if (fabs(excess(seen, 1)) < SAME_CURVE)
        return 1;
    double low = LEAST_GAMMA, high = MOST_GAMMA;
    for (guint i = 0; i < BISECTIONS; i++)
        *(excess(seen, (low + high) / 2) > 0 ? &low : &high) = (low + high) / 2;
    return round(10 * (low + high)) / 20;
}

/* Light adds up: where blur makes two pixels overlap, the two checkerboards together give what
 * all-on gives. Only the true curve makes the codes agree with that. Unlike a second exposure, this
 * needs no trust in the camera's controls, and works at any frame rate. */
gboolean qc_measure_tone_curve(const QcFilming *filming, const QcFilm *all_on, double *gamma,
                               GError **error)
{
    g_autoptr(QcFilm) off = qc_film_pattern(filming, QC_PATTERN_ALL_OFF, error);
    g_autoptr(QcFilm) even = off ? qc_film_pattern(filming, QC_PATTERN_CHECKER, error) : NULL;
    g_autoptr(QcFilm) odd =
        even ? qc_film_pattern(filming, QC_PATTERN_CHECKER_INVERSE, error) : NULL;
    if (!odd)
        return FALSE;
    g_autofree Histograms *seen = g_new0(Histograms, 1);
    count_codes((const QcFilm *[]){ all_on, off, even, odd }, seen);
    if (MIN(seen->samples[BETWEEN], seen->samples[CENTRE]) >= LEAST_SAMPLES)
        *gamma = solve_gamma(seen);
    return TRUE;
}
