/* Uniformity. A zone is tried at every position, so that no blotch falls between two. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <glib/gi18n.h>
#include <math.h>

/* A colour channel is judged if it carries this much of the strongest one's light. */
#define LEAST_CHANNEL 0.35
/* Zones this close to the limit join the failing ones on either side of them into one defect. */
#define JOINING_MARGIN 0.08F

typedef struct {
    const char *name; /* what was measured, for the defect's sentence */
    float *pixels;    /* 0 where explained */
    float *means;     /* at each zone's top left; 0 where there is no zone */
    float darkest, brightest;
} Zones;

typedef struct {
    QcDiagnosis *diagnosis;
    QcSize size; /* of the rows of one colour, which the planes here hold */
    int top, side;
    float *working; /* 1 or 0 */
    float *counts;  /* of working pixels in each zone */
} Zoning;

QC_VECTORISED static void measure(const Zoning *zoning, const float *channel, Zones *zones)
{
    const QcPixelLight *light = zoning->diagnosis->light;
    int first = zoning->top * zoning->size.width;
    const float *luminance = light->luminance + first, *reading = light->reading + first,
                *working = zoning->working, *counts = zoning->counts;
    float *restrict pixels = zones->pixels, *restrict means = zones->means;
    int area = qc_size_area(zoning->size);
    float floor = 0.05F * light->level, enough = zoning->side * zoning->side / 4.0F;
    for (int i = 0; i < area; i++)
        pixels[i] = working[i] * luminance[i];
    if (channel)
        for (int i = 0; i < area; i++)
            pixels[i] *= channel[first + i] / MAX(reading[i], floor);
    qc_plane_box_sums(zoning->size, pixels, zoning->side, means);
    for (int i = 0; i < area; i++) {
        float mean = means[i] / MAX(counts[i], 1);
        means[i] = counts[i] >= enough ? MAX(mean, 1e-6F) : 0;
    }
    float darkest = G_MAXFLOAT, brightest = 0;
    for (int i = 0; i < area; i++) {
        float counted = means[i] > 0 ? means[i] : G_MAXFLOAT;
        darkest = MIN(darkest, counted);
        brightest = MAX(brightest, means[i]);
    }
    zones->darkest = darkest;
    zones->brightest = brightest;
}

/* The middle of what stands out in and around the zone at @corner. The zone's own middle would put
 * a blotch on the panel's edge half a zone too far in. */
static QcPoint locate(const Zoning *zoning, const Zones *zones, int corner, float typical)
{
    int width = zoning->size.width, side = zoning->side, left = corner % width,
        top = corner / width;
    float departure = zones->means[corner] - typical;
    double sum = 0, sum_x = 0, sum_y = 0;
    for (int y = MAX(top - side, 0); y < MIN(top + 2 * side, zoning->size.height); y++) {
        for (int x = MAX(left - side, 0); x < MIN(left + 2 * side, width); x++) {
            double excess = zoning->working[y * width + x] *
                            fmax((zones->pixels[y * width + x] - typical) / departure - 0.7, 0);
            sum += excess;
            sum_x += excess * x;
            sum_y += excess * y;
        }
    }
    return sum > 0 ? (QcPoint){ sum_x / sum, sum_y / sum }
                   : (QcPoint){ left + side / 2.0, top + side / 2.0 };
}

static void drop_patches_in(const Zoning *zoning, const int *corners, int count)
{
    GArray *patches = zoning->diagnosis->patches;
    for (int k = 0; k < count; k++) {
        int left = corners[k] % zoning->size.width,
            top = zoning->top + corners[k] / zoning->size.width;
        for (guint p = patches->len; p-- > 0;) {
            const QcDarkPatch *patch = &g_array_index(patches, QcDarkPatch, p);
            if (!zoning->diagnosis->explained[patch->y * zoning->size.width + patch->x] &&
                patch->x >= left && patch->x < left + zoning->side && patch->y >= top &&
                patch->y < top + zoning->side)
                g_array_remove_index(patches, p);
        }
    }
}

static void report_zone(const Zoning *zoning, const Zones *zones, int corner, float typical,
                        float darkest)
{
    QcPoint at = locate(zoning, zones, corner, typical);
    gboolean bright = zones->means[corner] > typical;
    qc_report(zoning->diagnosis->defects, "non_uniform", lround(at.x),
              zoning->top + (int)lround(at.y),
              bright ? N_("The darkest zone has %d %% of the %s of the zone here.")
                     : N_("The zone here has %d %% of the brightest zone's %s."),
              (int)(100 * darkest / zones->brightest), zones->name)
        ->contrast = bright ? zones->brightest / darkest - 1 : darkest / zones->brightest - 1;
}

static void report_zones(const Zoning *zoning, const Zones *zones)
{
    int area = qc_size_area(zoning->size);
    float limit = zoning->diagnosis->panel->uniformity * zones->brightest;
    float typical = qc_plane_typical(zoning->size, zones->means, 0);
    g_autofree guint8 *mask = g_new(guint8, area);
    g_autofree int *members = g_new(int, area);
    /* Where the typical zone is itself near the limit, the odd one out is the bright one. */
    gboolean bright =
        typical * typical < zones->darkest * zones->brightest && typical < limit * 1.1F;
    int brightest = 0;
    for (int i = 0; i < area; i++) {
        mask[i] =
            zones->means[i] > 0 && zones->means[i] < limit + JOINING_MARGIN * zones->brightest;
        if (zones->means[i] == zones->brightest)
            brightest = i;
    }
    if (bright) {
        report_zone(zoning, zones, brightest, typical, zones->darkest);
        return;
    }
    for (int i = 0; i < area; i++) {
        if (!mask[i] || zones->means[i] >= limit)
            continue;
        int count = qc_mask_take_patch(zoning->size, mask, i, members), darkest = i;
        for (int k = 0; k < count; k++)
            if (zones->means[members[k]] < zones->means[darkest])
                darkest = members[k];
        report_zone(zoning, zones, darkest, typical, zones->means[darkest]);
        drop_patches_in(zoning, members, count);
    }
}

/* Dark groups too small to pull a zone under the limit. */
void qc_report_dark_patches(QcDiagnosis *diagnosis)
{
    for (guint k = 0; k < diagnosis->patches->len; k++) {
        const QcDarkPatch *patch = &g_array_index(diagnosis->patches, QcDarkPatch, k);
        gboolean blotch =
            patch->share > 0.25F && patch->pixels >= (int)diagnosis->panel->line_pixels;
        qc_report(diagnosis->defects, blotch ? "non_uniform" : "darker_pixel", patch->x, patch->y,
                  "About %d pixels here give %d %% of a lit pixel's light.", patch->pixels,
                  qc_whole_percent(patch->share))
            ->contrast = fmaxf(patch->share, 0) - 1;
    }
}

QC_VECTORISED static int mark_working(const guint8 *restrict explained, int area,
                                      float *restrict working)
{
    int count = 0;
    for (int i = 0; i < area; i++) {
        working[i] = 1 - explained[i];
        count += explained[i];
    }
    return count;
}

double qc_find_dark_zones(QcDiagnosis *diagnosis, QcColourZone colour)
{
    static const char *const channel_names[3] = { QC_TERM("red light"), QC_TERM("green light"),
                                                  QC_TERM("blue light") };
    const QcPixelLight *light = diagnosis->light;
    QcSize size = { light->size.width, colour.height };
    int area = qc_size_area(size);
    int side = MIN((int)diagnosis->panel->zone_pixels, MIN(size.width, size.height));
    double mean_rgb[3];
    qc_mean_colour(diagnosis, colour, mean_rgb);
    g_autofree float *memory = g_new(float, 6 * area);
    Zoning zoning = { diagnosis, size, colour.top, MAX(side, 1), memory, memory + area };
    Zones worst = { QC_TERM("light"), memory + 2 * area, memory + 3 * area };
    Zones other = { NULL, memory + 4 * area, memory + 5 * area };
    int explained =
        mark_working(diagnosis->explained + colour.top * size.width, area, zoning.working);
    qc_plane_box_sums(size, zoning.working, zoning.side, zoning.counts);
    measure(&zoning, NULL, &worst);

    /* Cameras record colour coarsely, so many dead lines tint the pixels between them. */
    double strongest = fmax(mean_rgb[0], fmax(mean_rgb[1], mean_rgb[2]));
    for (int c = 0; c < 3 && light->rgb && explained < area / 16; c++) {
        if (mean_rgb[c] < LEAST_CHANNEL * strongest)
            continue;
        other.name = channel_names[c];
        measure(&zoning, light->rgb + c * qc_size_area(light->size), &other);
        /* A channel is the noisier measure, so it speaks only where it is clearly the worse. */
        double ratio = other.darkest / other.brightest, so_far = worst.darkest / worst.brightest;
        if (ratio < so_far - 0.08) {
            Zones swapped = worst;
            worst = other;
            other = swapped;
        }
    }
    double uniformity = worst.brightest > 0 ? worst.darkest / worst.brightest : NAN;
    if (uniformity < diagnosis->panel->uniformity)
        report_zones(&zoning, &worst);

    return uniformity;
}
