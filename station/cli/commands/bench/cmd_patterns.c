/* oledqc patterns: the camera patterns as PNG files. */
#include <stdio.h>

#include "common/files/folder.h"
#include "common/files/output_file.h"
#include "common/image/image_file.h"
#include "station/cli/cli.h"
#include "tests_seq/optics/patterns.h"
#include "tests_seq/profile/profile.h"

static struct {
    char *module, *out;
} flags;

static const GOptionEntry options[] = {
    { "module", 0, 0, G_OPTION_ARG_STRING, &flags.module, "The module's id or profile", "ID" },
    { "out", 0, 0, G_OPTION_ARG_FILENAME, &flags.out, "The folder to write them to", "DIR" },
    { NULL },
};

static char *pattern_path(QcPattern pattern)
{
    g_autofree char *name = g_strconcat(qc_pattern_name(pattern), ".png", NULL);
    return g_build_filename(flags.out, name, NULL);
}

static gboolean write_patterns(const QcPanelSpec *panel, GError **error)
{
    int fault = qc_folder_make(flags.out, 0777);
    if (fault != 0)
        return qc_fail(error, QC_ERROR_INPUT, "cannot make the folder %s: %s", flags.out,
                       g_strerror(fault));
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autoptr(QcImage) image = qc_pattern_draw(pattern, panel);
        g_autoptr(GBytes) png = qc_image_encode_png(image);
        g_autofree char *path = pattern_path(pattern);
        if (!qc_output_file_save_bytes(path, png, error))
            return FALSE;
    }
    return TRUE;
}

static void write_json(QcJson *json, const QcProfile *profile)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "module", profile->id);
    qc_json_int(json, "width", profile->panel.width);
    qc_json_int(json, "height", profile->panel.height);
    qc_json_begin_array(json, "patterns");
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autofree char *path = pattern_path(pattern);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", qc_pattern_name(pattern));
        qc_json_string(json, "file", path);
        qc_json_string(json, "shows", qc_pattern_description(pattern));
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void print_text(void)
{
    g_autoptr(QcTable) table = qc_table_new("File\tShows");
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autofree char *path = pattern_path(pattern);
        qc_table_add(table, "%s\t%s", path, qc_pattern_description(pattern));
    }
    qc_table_print(table);
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!qc_cli_require(flags.module, "--module", error) ||
        !qc_cli_require(flags.out, "--out", error))
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile = qc_profile_load(flags.module, cli->encoding, error);
    if (!profile || !write_patterns(&profile->panel, error))
        return QC_EXIT_USAGE;
    if (cli->json)
        write_json(&cli->out, profile);
    else
        print_text();
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_patterns = {
    .name = "patterns",
    .usage = "--module ID --out DIR",
    .summary = "Write the camera patterns as PNG files",
    .options = options,
    .run = run,
};
