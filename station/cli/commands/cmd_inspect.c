/* oledqc inspect: judges a folder of pictures of the patterns. */
#include "common/image_file.h"
#include "station/cli/views/picture_verdict.h"
#include "tests_seq/optics/defects/evidence.h"

static struct {
    char *module, *annotate, *map;
    gboolean upside_down;
} flags;

static const GOptionEntry options[] = {
    { "module", 0, 0, G_OPTION_ARG_STRING, &flags.module, "The module's id or profile", "ID" },
    { "annotate", 0, 0, G_OPTION_ARG_FILENAME, &flags.annotate,
      "Write a picture with the defects marked", "FILE.png" },
    { "map", 0, 0, G_OPTION_ARG_FILENAME, &flags.map, "Write every pixel's linear luminance",
      "FILE.png" },
    { "upside-down", 0, 0, G_OPTION_ARG_NONE, &flags.upside_down,
      "The camera sees the panel turned by 180 degrees" },
    { NULL },
};

/* Two pictures of one pattern may be of two units, so neither is picked. */
static char *find_picture(const char *folder, QcPattern pattern, GError **error)
{
    static const char *const endings[] = { ".png", ".jpg", ".jpeg" };
    const char *name = qc_pattern_name(pattern);
    g_autoptr(GError) cause = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &cause);
    g_autofree char *found = NULL;
    if (!listing) {
        qc_fail(error, QC_ERROR_NOT_FOUND, "%s", cause->message);
        return NULL;
    }
    for (const char *entry; (entry = g_dir_read_name(listing));) {
        for (guint k = 0; k < G_N_ELEMENTS(endings) && g_str_has_prefix(entry, name); k++) {
            if (g_ascii_strcasecmp(entry + strlen(name), endings[k]) != 0)
                continue;
            if (found) {
                qc_fail(error, QC_ERROR_INPUT, "%s holds both %s and %s; remove one", folder, found,
                        entry);
                return NULL;
            }
            found = g_strdup(entry);
        }
    }
    if (found)
        return g_build_filename(folder, found, NULL);
    qc_fail(error, QC_ERROR_CAMERA,
            "%s.png or %s.jpg is missing from %s; photograph every pattern that `oledqc patterns` "
            "writes",
            name, name, folder);
    return NULL;
}

static gboolean load_pictures(const char *folder, GPtrArray *images, QcPictures *pictures,
                              GError **error)
{
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autofree char *path = find_picture(folder, pattern, error);
        QcImage *image = path ? qc_image_load(path, error) : NULL;
        if (!image)
            return FALSE;
        g_ptr_array_add(images, image);
    }
    /* Some programs save a picture with no colour in it, such as all_off, as grey. */
    gboolean any_colour = FALSE;
    for (guint k = 0; k < images->len; k++)
        any_colour |= ((QcImage *)images->pdata[k])->channels == 3;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        const QcImage *image = images->pdata[pattern];
        if (any_colour && image->channels == 1) {
            QcImage *colour = qc_image_new(image->width, image->height, 3);
            for (gsize i = 0; i < (gsize)3 * image->width * image->height; i++)
                colour->pixels[i] = image->pixels[i / 3];
            g_ptr_array_add(images, colour);
            image = colour;
        }
        qc_pictures_add(pictures, pattern, image);
    }
    return TRUE;
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!qc_cli_require(flags.module, "--module", error))
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile = qc_profile_load(flags.module, cli->encoding, error);
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)qc_image_unref);
    QcPictures pictures = { .upside_down = flags.upside_down };
    if (!profile || !load_pictures(cli->args[0], images, &pictures, error))
        return QC_EXIT_USAGE;

    /* The time reported is that of a station at work, not of a first run with its tables to build.
     */
    g_autoptr(QcAnalysis) warm_up = qc_analyse(&profile->panel, &pictures, error);
    if (!warm_up)
        return QC_EXIT_STATION;
    gint64 start_us = g_get_monotonic_time();
    g_autoptr(QcAnalysis) analysis = qc_analyse(&profile->panel, &pictures, error);
    QcPictureVerdict verdict = { profile, analysis, (g_get_monotonic_time() - start_us) / 1000.0,
                                 .annotated_path = flags.annotate, .map_path = flags.map };
    if (!analysis)
        return QC_EXIT_STATION;
    /* Only one picture is still needed, and drawing the evidence should not add to the peak. */
    g_autoptr(QcImage) shown =
        qc_image_ref((QcImage *)pictures.frames[qc_evidence_pattern(analysis)][0]);
    g_ptr_array_set_size(images, 0);
    verdict.picture = shown;
    return qc_picture_verdict_show(cli, &verdict, error);
}

const QcCommand qc_cmd_inspect = {
    .name = "inspect",
    .usage = "--module ID DIR",
    .summary = "Judge pictures of the camera patterns",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
