#include "tests_seq/optics/picture_folder.h"

#include "common/image/image_file.h"
#include "tests_seq/optics/measure/sampler.h"

/* Six colour pictures of this size take 72 MB. */
#define MOST_COLOUR_PIXELS 4000000U

/* Leaves @path NULL if there is none. Two pictures of one name may be of two units, so neither is
 * picked. */
static gboolean find_picture(const char *folder, const char *name, char **path, GError **error)
{
    static const char *const endings[] = { ".png", ".jpg", ".jpeg" };
    g_autoptr(GError) cause = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &cause);
    g_autofree char *found = NULL;
    gsize length = strlen(name);
    if (!listing)
        return qc_fail(error, QC_ERROR_NOT_FOUND, "%s", cause->message);
    for (const char *entry; (entry = g_dir_read_name(listing));) {
        for (guint k = 0; k < G_N_ELEMENTS(endings) && !g_ascii_strncasecmp(entry, name, length);
             k++) {
            if (g_ascii_strcasecmp(entry + length, endings[k]) != 0)
                continue;
            if (found)
                return qc_fail(error, QC_ERROR_INPUT, "%s holds both %s and %s; remove one", folder,
                               found, entry);
            found = g_strdup(entry);
        }
    }
    *path = found ? g_build_filename(folder, found, NULL) : NULL;
    return TRUE;
}

static QcImage *luminance_of(const QcImage *colour)
{
    enum { STEPS = 1 << 14 };
    const float *linear = qc_linear_table();
    g_autofree guint8 *codes = g_new(guint8, STEPS + 1);
    for (int step = 0, code = 0; step <= STEPS; step++) {
        while (code < 255 && (linear[code] + linear[code + 1]) * STEPS < 2 * step)
            code++;
        codes[step] = code;
    }
    QcImage *grey = qc_image_new(colour->width, colour->height, 1);
    const guint8 *rgb = colour->pixels;
    for (gsize i = 0; i < (gsize)grey->width * grey->height; i++, rgb += 3)
        grey->pixels[i] = codes[(
            int)(STEPS * qc_luminance((float[]){ linear[rgb[0]], linear[rgb[1]], linear[rgb[2]] }) +
                 0.5F)];
    return grey;
}

static QcImage *colour_of(const QcImage *grey)
{
    QcImage *colour = qc_image_new(grey->width, grey->height, 3);
    for (gsize i = 0; i < (gsize)3 * grey->width * grey->height; i++)
        colour->pixels[i] = grey->pixels[i / 3];
    return colour;
}

static void convert(GPtrArray *images, guint index, QcImage *(*conversion)(const QcImage *))
{
    g_autoptr(QcImage) before = images->pdata[index];
    images->pdata[index] = conversion(before);
}

static gboolean load(const char *path, gboolean needs_colour, GPtrArray *images, GError **error)
{
    QcImage *image = qc_image_load(path, error);
    if (!image)
        return FALSE;
    g_ptr_array_add(images, image);
    if (!needs_colour && image->channels == 3 && image->width * image->height > MOST_COLOUR_PIXELS)
        convert(images, images->len - 1, luminance_of);
    return TRUE;
}

static gboolean load_pattern(const char *folder, QcPattern pattern, GPtrArray *images,
                             GError **error)
{
    const char *name = qc_pattern_name(pattern);
    g_autofree char *path = NULL;
    if (!find_picture(folder, name, &path, error))
        return FALSE;
    if (!path)
        return qc_fail_because(error, QC_ERROR_CAMERA, "missing_picture",
                               "%s.png or %s.jpg is missing from %s; photograph every pattern that "
                               "`oledqc patterns` writes",
                               name, name, folder);
    return load(path, pattern <= QC_PATTERN_ALL_OFF, images, error);
}

gboolean qc_picture_folder_load(const char *folder, GPtrArray *images, QcPictures *pictures,
                                GError **error)
{
    g_autofree char *glass = NULL;
    guint first = images->len;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (!load_pattern(folder, pattern, images, error))
            return FALSE;
    if (!find_picture(folder, "glass", &glass, error) ||
        (glass && !load(glass, FALSE, images, error)))
        return FALSE;
    /* Some programs save a picture with no colour in it, such as all_off, as grey. */
    QcImage **loaded = (QcImage **)images->pdata + first;
    for (int pattern = QC_PATTERN_ALL_ON; pattern <= QC_PATTERN_ALL_OFF; pattern++)
        if (loaded[pattern]->channels < loaded[QC_PATTERN_ALL_OFF - pattern]->channels)
            convert(images, first + pattern, colour_of);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        qc_pictures_add(pictures, pattern, loaded[pattern]);
    pictures->glass = glass ? loaded[QC_PATTERN_COUNT] : NULL;
    return TRUE;
}
