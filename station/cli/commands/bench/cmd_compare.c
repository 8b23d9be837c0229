/* oledqc compare: holds one photograph against the bitmap that it should show. */
#include <math.h>

#include "common/image/image_file.h"
#include "station/cli/views/picture_verdict.h"
#include "tests_seq/optics/photo/compare.h"

static struct {
    char *module, *showing, *corners, *annotate;
} flags;

static const GOptionEntry options[] = {
    { "module", 0, 0, G_OPTION_ARG_STRING, &flags.module, "The module's id or profile", "ID" },
    { "showing", 0, 0, G_OPTION_ARG_FILENAME, &flags.showing,
      "What the panel should show; white is lit", "BITMAP" },
    { "corners", 0, 0, G_OPTION_ARG_STRING, &flags.corners,
      "Roughly, the display's top left, top right, bottom right and bottom left",
      "X,Y,X,Y,X,Y,X,Y" },
    { "annotate", 0, 0, G_OPTION_ARG_FILENAME, &flags.annotate,
      "Write a picture with the defects marked", "FILE.png" },
    { NULL },
};

static gboolean parse_corners(const char *text, QcPoint corners[4], GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ",", 9);
    if (g_strv_length(words) != 8)
        return qc_fail(error, QC_ERROR_INPUT, "--corners takes eight numbers: X,Y,X,Y,X,Y,X,Y");
    for (int k = 0; k < 8; k++) {
        char *end = NULL;
        double value = g_ascii_strtod(g_strstrip(words[k]), &end);
        if (end == words[k] || *end != '\0' || !(fabs(value) <= 2 * QC_IMAGE_MAX_SIDE))
            return qc_fail(error, QC_ERROR_INPUT,
                           "--corners: \"%s\" is not a position in a picture", words[k]);
        *(k % 2 ? &corners[k / 2].y : &corners[k / 2].x) = value;
    }
    return TRUE;
}

static QcExit run(QcCli *cli, GError **error)
{
    QcPoint corners[4];
    if (!qc_cli_require(flags.module, "--module", error) ||
        !qc_cli_require(flags.showing, "--showing", error) ||
        !qc_cli_require(flags.corners, "--corners", error) ||
        !parse_corners(flags.corners, corners, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile = qc_profile_load(flags.module, cli->encoding, error);
    g_autoptr(QcImage) bitmap = profile ? qc_image_load(flags.showing, error) : NULL;
    g_autoptr(QcImage) photograph = bitmap ? qc_image_load(cli->args[0], error) : NULL;
    if (!photograph)
        return QC_EXIT_USAGE;

    gint64 start_us = g_get_monotonic_time();
    g_autoptr(QcAnalysis) analysis =
        qc_compare(&profile->panel, bitmap, photograph, corners, error);
    QcPictureVerdict verdict = { profile,
                                 analysis,
                                 (g_get_monotonic_time() - start_us) / 1000.0,
                                 .compared = TRUE,
                                 .annotated_path = flags.annotate,
                                 .picture = photograph };
    return analysis ? qc_picture_verdict_show(cli, &verdict, error) : QC_EXIT_STATION;
}

const QcCommand qc_cmd_compare = {
    .name = "compare",
    .usage = "--module ID --showing BITMAP --corners X,Y,X,Y,X,Y,X,Y PHOTO",
    .summary = "Hold one photograph against the bitmap that it should show",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
