/* oledqc inspect: judges a folder of pictures of the patterns. */
#include "station/cli/views/picture_verdict.h"
#include "tests_seq/controllers/controller.h"
#include "tests_seq/optics/defects/evidence.h"
#include "tests_seq/optics/picture_folder.h"

static struct {
    char *module, *annotate, *annotate_glass, *map, *region, *rotation;
    gboolean upside_down;
} flags;

static const GOptionEntry options[] = {
    { "module", 0, 0, G_OPTION_ARG_STRING, &flags.module, "The module's id or profile", "ID" },
    { "annotate", 0, 0, G_OPTION_ARG_FILENAME, &flags.annotate,
      "Write a picture with the defects marked", "FILE.png" },
    { "annotate-glass", 0, 0, G_OPTION_ARG_FILENAME, &flags.annotate_glass,
      "Write the side-lit picture with its spots and scratches marked", "FILE.png" },
    { "map", 0, 0, G_OPTION_ARG_FILENAME, &flags.map, "Write every pixel's linear luminance",
      "FILE.png" },
    { "region", 0, 0, G_OPTION_ARG_STRING, &flags.region,
      "The part of the pictures that holds the panel, in place of the station file's",
      "X,Y,WIDTH,HEIGHT" },
    { "rotation", 0, 0, G_OPTION_ARG_STRING, &flags.rotation,
      "By how much the panel appears turned clockwise, in place of the station file's",
      "0|90|180|270" },
    { "upside-down", 0, 0, G_OPTION_ARG_NONE, &flags.upside_down,
      "The camera sees the panel turned by 180 degrees" },
    { NULL },
};

static gboolean read_view(QcCli *cli, QcCameraView *view, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    return settings && qc_camera_view_read(settings->ini, "camera", view, error) &&
           (!flags.region || qc_region_parse(flags.region, &view->region, error)) &&
           (!flags.rotation || qc_rotation_parse(flags.rotation, &view->quarter_turns, error));
}

/* The time reported is that of a station at work, not of a first run with its tables to build. */
static QcAnalysis *analyse_warm(const QcPanelSpec *panel, const QcPictures *pictures,
                                double *milliseconds, GError **error)
{
    QcAnalysis *analysis = qc_analyse(panel, pictures, error);
    if (!analysis)
        return NULL;
    qc_analysis_free(analysis);
    gint64 start_us = g_get_monotonic_time();
    analysis = qc_analyse(panel, pictures, error);
    *milliseconds = (g_get_monotonic_time() - start_us) / 1000.0;
    return analysis;
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!qc_cli_require(flags.module, "--module", error))
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile = qc_profile_load(flags.module, cli->encoding, error);
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)qc_image_unref);
    QcPictures pictures = { .upside_down = flags.upside_down };
    if (!profile || !read_view(cli, &pictures.view, error) ||
        !qc_picture_folder_load(cli->args[0], images, &pictures, error))
        return QC_EXIT_USAGE;
    pictures.scans_columns = profile->controller->scans_columns;
    if (flags.annotate_glass && !pictures.glass) {
        qc_fail(error, QC_ERROR_INPUT, "--annotate-glass needs glass.png or glass.jpg in %s",
                cli->args[0]);
        return QC_EXIT_USAGE;
    }

    QcPictureVerdict verdict = { profile, .annotated_path = flags.annotate, .map_path = flags.map,
                                 .glass_path = flags.annotate_glass };
    g_autoptr(QcAnalysis) analysis =
        analyse_warm(&profile->panel, &pictures, &verdict.analysis_ms, error);
    if (!analysis)
        return QC_EXIT_STATION;
    /* Few pictures are still needed, and drawing the evidence should not add to the peak. */
    g_autoptr(QcImage) shown =
        qc_image_ref((QcImage *)pictures.frames[qc_evidence_pattern(analysis)][0]);
    g_autoptr(QcImage) glass = pictures.glass ? qc_image_ref((QcImage *)pictures.glass) : NULL;
    g_ptr_array_set_size(images, 0);
    verdict.analysis = analysis;
    verdict.picture = shown;
    verdict.glass = glass;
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
