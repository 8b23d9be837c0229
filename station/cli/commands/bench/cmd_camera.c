/* oledqc camera: set-up, calibration, their state, and a picture to aim by. */
#include "station/cli/flags.h"
#include "station/cli/operator_prompt.h"
#include "station/cli/request_flags.h"

#include "common/files/output_file.h"
#include "common/image/image_file.h"
#include "common/quantity.h"
#include "station/sockets/camera_setup.h"
#include "station/sockets/reference_light.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static struct {
    char *luminance, *cie_x, *cie_y, *out;
} own;

/* clang-format off */
#define LIT_OPTIONS \
    { "module", 0, 0, G_OPTION_ARG_FILENAME, &flags.module, "The module's id or profile", "ID" }, \
    { "supply", 0, 0, G_OPTION_ARG_STRING, &flags.supply, "pump (default) or external", "MODE" }, \
    { "bus", 0, 0, G_OPTION_ARG_STRING, &flags.bus, "spi4 (default), spi3, i2c, 8080 or 6800", "BUS" }, \
    QC_SEAT_OPTIONS(flags)
/* clang-format on */

#define STATUS_HEADING "Socket\tModule\tSupply\tState"

/* Once this has succeeded, cli->station is open. */
static QcCliRequest *open_job(QcCli *cli, GError **error)
{
    g_autoptr(QcCliRequest) job = qc_cli_request_new(cli, &flags, NULL, error);
    if (!job || !qc_cli_station(cli, error) || !qc_cli_request_seat(job, cli, &flags, error))
        return NULL;
    return g_steal_pointer(&job);
}

static void write_traits(QcJson *json, const QcCameraTraits *traits)
{
    g_autofree char *curve = qc_tone_curve_name(traits->gamma);
    qc_json_string(json, "tone_curve", curve);
    qc_json_number(json, "frame_rate_hz", round(100.0 * QC_S / traits->period_ns) / 100);
    qc_json_number(json, "true_exposure_s", (double)traits->exposure_ns / QC_S);
    qc_json_number(json, "latency_s", (double)traits->latency_ns / QC_S);
    qc_json_number(json, "stamp_lag_s", (double)traits->lag_ns / QC_S);
}

static void write_status(QcCli *cli, guint socket, const QcProfile *profile, QcSupply supply,
                         const QcCameraStatus *status)
{
    QcJson *json = &cli->out;
    qc_json_begin_object(json, NULL);
    qc_json_int(json, "socket", socket);
    qc_json_string(json, "module", profile->id);
    qc_json_string(json, "supply", qc_supply_names[supply]);
    qc_json_bool(json, "simulated", qc_station_settings(cli->station)->simulated);
    qc_json_string(json, "state", qc_camera_state_name(status->state));
    g_autofree char *message = qc_phrase_english(status->words);
    qc_json_string(json, "message", message);
    const QcCameraCalibration *calibration = status->calibration;
    if (calibration) {
        qc_json_number(json, "exposure_s", (double)calibration->exposure.time_ns / QC_S);
        qc_json_number(json, "gain", calibration->exposure.gain);
        qc_json_int(json, "width", calibration->width);
        qc_json_int(json, "height", calibration->height);
    }
    if (calibration && calibration->traits.measured)
        write_traits(json, &calibration->traits);
    if (calibration && calibration->photometric) {
        qc_json_bool(json, "colour", calibration->colour);
        qc_json_number(json, "falloff", calibration->falloff);
        qc_json_int(json, "hot_pixels", calibration->hot_count);
    }
    qc_json_end_object(json);
}

/* Adds a row to @table and, with --json, writes an object. */
static gboolean report(QcCli *cli, guint socket, const QcProfile *profile, QcSupply supply,
                       QcTable *table, GError **error)
{
    g_autoptr(QcCameraStatus) status =
        qc_station_camera_status(cli->station, socket, profile, supply, error);
    if (!status)
        return FALSE;
    if (cli->json)
        write_status(cli, socket, profile, supply, status);
    g_autofree char *state = qc_phrase_text(status->words);
    qc_table_add(table, "%u\t%s\t%s\t%s", socket, profile->id, qc_supply_names[supply], state);
    return TRUE;
}

static void print_traits(const QcCameraCalibration *found)
{
    const QcCameraTraits *traits = &found->traits;
    g_autofree char *curve = qc_tone_curve_name(traits->gamma);
    g_autoptr(QcTable) table = qc_table_new("Measured\tAs");
    qc_table_add(table, "Pictures\t%ux%u, %ld frames/s", found->width, found->height,
                 lround((double)QC_S / traits->period_ns));
    qc_table_add(table, "Tone curve\t%s", curve);
    qc_table_add(table, "Exposure\t%ld %% of each frame",
                 lround(100.0 * traits->exposure_ns / traits->period_ns));
    qc_table_add(table, "Latency\t%ld ms", lround((double)traits->latency_ns / QC_MS));
    qc_table_add(table, "Locks\texposure, gain, white balance and focus hold");
    qc_table_print(table);
    putchar('\n');
}

static QcExit report_job(QcCli *cli, const QcCliRequest *job, GError **error)
{
    g_autoptr(QcTable) table = qc_table_new(STATUS_HEADING);
    g_autoptr(QcCameraStatus) kept = qc_station_camera_status(
        cli->station, flags.socket, job->request.profile, job->request.supply, NULL);
    if (kept && kept->calibration && !cli->json)
        print_traits(kept->calibration);
    if (report(cli, flags.socket, job->request.profile, job->request.supply, table, error) &&
        !cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static QcExit run_setup(QcCli *cli, GError **error)
{
    g_autoptr(QcCliRequest) job = open_job(cli, error);
    if (!job || !qc_station_camera_set_up(cli->station, job->socket, &job->request, error))
        return QC_EXIT_STATION;
    if (!cli->json)
        fputs("Luminance and colour are not judged until `oledqc camera calibrate` has run.\n",
              stderr);
    return report_job(cli, job, error);
}

static gboolean read_colorimeter(QcCli *cli, const QcCliRequest *job, QcLight *light,
                                 GError **error)
{
    if (!qc_station_read_reference_light(cli->station, job->socket, &job->request, light, error))
        return FALSE;
    g_printerr("The colorimeter reads %.1f cd/m2, x %.4f, y %.4f.\n", light->cd_m2, light->cie_x,
               light->cie_y);
    return !isatty(STDIN_FILENO) ||
           qc_cli_prompt_operator(cli, "Take the colorimeter off the glass.") ||
           qc_fail(error, QC_ERROR_ABORTED, "stopped");
}

static QcExit run_calibrate(QcCli *cli, GError **error)
{
    QcLight reference = { .cd_m2 = NAN, .cie_x = NAN, .cie_y = NAN };
    if (((own.cie_x || own.cie_y) && !qc_cli_require(own.luminance, "--luminance", error)) ||
        !qc_flag_quantity("--luminance", own.luminance, "cd/m2", &reference.cd_m2, error) ||
        !qc_flag_quantity("--cie-x", own.cie_x, "", &reference.cie_x, error) ||
        !qc_flag_quantity("--cie-y", own.cie_y, "", &reference.cie_y, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcCliRequest) job = open_job(cli, error);
    if (!job || (!own.luminance && !read_colorimeter(cli, job, &reference, error)) ||
        !qc_station_camera_calibrate(cli->station, job->socket, &job->request, &reference, error))
        return QC_EXIT_STATION;
    return report_job(cli, job, error);
}

static gboolean report_module(QcCli *cli, const char *module, QcTable *table, GError **error)
{
    g_autoptr(QcProfile) profile = qc_profile_load(module, cli->encoding, error);
    if (!profile)
        return FALSE;
    for (guint i = 0; i < qc_station_settings(cli->station)->socket_count * QC_SUPPLY_COUNT; i++) {
        QcSupply supply = i % QC_SUPPLY_COUNT;
        if (qc_profile_offers(profile, supply) &&
            !report(cli, i / QC_SUPPLY_COUNT + 1, profile, supply, table, error))
            return FALSE;
    }
    return TRUE;
}

static QcExit run_status(QcCli *cli, GError **error)
{
    if (!qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    g_auto(GStrv) modules =
        flags.module ? g_strdupv((char *[]){ flags.module, NULL }) : qc_profile_list();
    g_autoptr(QcTable) table = qc_table_new(STATUS_HEADING);
    if (cli->json)
        qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; modules[i]; i++) {
        if (!report_module(cli, modules[i], table, error))
            return QC_EXIT_USAGE;
    }
    if (cli->json)
        qc_json_end_array(&cli->out);
    else
        qc_table_print(table);
    return QC_EXIT_OK;
}

static gboolean keep_view(gpointer data, const QcView *view)
{
    *(QcView *)data = *view;
    qc_image_ref(view->picture);
    return FALSE;
}

static void print_view(QcCli *cli, const QcView *view)
{
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_json_int(&cli->out, "width", view->picture->width);
        qc_json_int(&cli->out, "height", view->picture->height);
        qc_json_number(&cli->out, "level", view->level);
        qc_json_number(&cli->out, "clipped", view->clipped);
        qc_json_number(&cli->out, "focus", view->focus);
        qc_json_number(&cli->out, "pitch", view->pitch);
        qc_json_end_object(&cli->out);
        return;
    }
    if (isnan(view->focus)) {
        puts("The camera sees no light.");
        return;
    }
    g_autoptr(QcTable) table = qc_table_new("Figure\tNow\tAim for");
    qc_table_add(table, "Level of lit pixels\t%ld %%\t%.0f to %.0f %%", lround(100 * view->level),
                 100 * QC_VIEW_LEAST_LEVEL, 100 * QC_VIEW_MOST_LEVEL);
    qc_table_add(table, "Clipped\t%ld %%\t0", lround(100 * view->clipped));
    qc_table_add(table, "Focus\t%ld\tthe highest", lround(100 * view->focus));
    char pitch[G_ASCII_DTOSTR_BUF_SIZE];
    qc_table_add(table, "Camera pixels per pixel\t%s\t%d or more",
                 g_ascii_formatd(pitch, sizeof pitch, "%.1f", view->pitch), QC_VIEW_LEAST_PITCH);
    qc_table_print(table);
}

static QcExit run_snap(QcCli *cli, GError **error)
{
    g_autoptr(QcCliRequest) job = open_job(cli, error);
    QcView view = { 0 };
    gboolean done = job && qc_station_camera_view(cli->station, job->socket, &job->request,
                                                  keep_view, &view, error);
    g_autoptr(QcImage) picture = view.picture;
    if (done && !picture)
        qc_fail(error, QC_ERROR_ABORTED, "stopped");
    if (!done || !picture)
        return QC_EXIT_STATION;
    if (own.out) {
        g_autoptr(GBytes) png = qc_image_encode_png(picture);
        if (!qc_output_file_save_bytes(own.out, png, error))
            return QC_EXIT_STATION;
    }
    print_view(cli, &view);
    return QC_EXIT_OK;
}

static const GOptionEntry setup_options[] = { LIT_OPTIONS, { NULL } };
static const QcCommand setup = {
    .name = "setup",
    .usage = "--module ID",
    .summary = "Measure the camera and keep its exposure, on a good module",
    .options = setup_options,
    .run = run_setup,
};

static const GOptionEntry calibrate_options[] = {
    LIT_OPTIONS,
    { "luminance", 0, 0, G_OPTION_ARG_STRING, &own.luminance, "A meter's reading, all pixels lit",
      "CD/M2" },
    { "cie-x", 0, 0, G_OPTION_ARG_STRING, &own.cie_x, "Its colour; leave out for luminance only",
      "X" },
    { "cie-y", 0, 0, G_OPTION_ARG_STRING, &own.cie_y, "Goes with --cie-x", "Y" },
    { NULL },
};
static const QcCommand calibrate = {
    .name = "calibrate",
    .usage = "--module ID [--luminance CD/M2 [--cie-x X --cie-y Y]]",
    .summary = "Set up and calibrate, by the colorimeter or by a reading that you give",
    .options = calibrate_options,
    .run = run_calibrate,
};

static const GOptionEntry status_options[] = {
    { "module", 0, 0, G_OPTION_ARG_FILENAME, &flags.module, "Only this module", "ID" },
    { NULL },
};
static const QcCommand status = {
    .name = "status",
    .usage = "[--module ID]",
    .summary = "Show what is set up and calibrated, and until when",
    .options = status_options,
    .run = run_status,
};

static const GOptionEntry snap_options[] = {
    LIT_OPTIONS,
    { "out", 0, 0, G_OPTION_ARG_FILENAME, &own.out, "Write the picture", "FILE.png" },
    { NULL },
};
static const QcCommand snap = {
    .name = "snap",
    .usage = "--module ID [--out FILE.png]",
    .summary = "Take a picture of a checkerboard, with figures for focus and clipping",
    .options = snap_options,
    .run = run_snap,
};

const QcCommand qc_cmd_camera = {
    .name = "camera",
    .usage = "snap|setup|calibrate|status",
    .summary = "Aim, set up and calibrate a socket's camera",
    .subcommands = (const QcCommand *const[]){ &snap, &setup, &calibrate, &status, NULL },
};
