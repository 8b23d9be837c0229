#include "fixtures/benches/wires.h"
#include "station/cli/cli.h"
#include "station/first_power_on.h"

#include <stdio.h>
#include <unistd.h>

static gboolean write_station, wiring_only, wires;
static char *kind_name, *serial;
static char **faults;

static const GOptionEntry options[] = {
    { "write-station", 0, 0, G_OPTION_ARG_NONE, &write_station,
      "First write a station file, the --station one or the usual one. Drives no pin" },
    { "kind", 0, 0, G_OPTION_ARG_STRING, &kind_name,
      "The bench to write a file for, or to draw: starter, kit, lab or reference", "KIND" },
    { "bridge", 0, 0, G_OPTION_ARG_STRING, &serial,
      "The bridge to write a file for, if there are several", "SERIAL" },
    { "wiring", 0, 0, G_OPTION_ARG_NONE, &wiring_only, "Only draw the bench's wiring" },
    { "wires", 0, 0, G_OPTION_ARG_NONE, &wires,
      "First power-on: draw the wiring and check each wire. Rails rise, so take the module out" },
    { "fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &faults,
      "With --wires on the virtual bench: a slip, such as swapped=scl,sda", "SPEC" },
    { NULL },
};

static const QcBenchKind *find_kind(const char *name, GError **error)
{
    g_auto(GStrv) names = qc_bench_kind_names();
    g_autofree char *known = g_strjoinv(", ", names);
    const QcBenchKind *kind = qc_bench_kind_find(name);
    if (!kind)
        qc_fail(error, QC_ERROR_INPUT, "there is no bench \"%s\"; choose one of %s", name, known);
    return kind;
}

static gboolean is_attended(const QcCli *cli)
{
    return !cli->json && isatty(STDIN_FILENO);
}

/* NULL at the end of the input. */
static char *ask(const char *question)
{
    char line[100];
    g_printerr("%s ", question);
    return fgets(line, sizeof line, stdin) ? g_strstrip(g_strdup(line)) : NULL;
}

static const QcBenchKind *choose_kind(const QcCli *cli, const QcBridgeInfo *bridge, GError **error)
{
    if (kind_name)
        return find_kind(kind_name, error);
    if (is_attended(cli)) {
        for (const QcBenchKind *const *kind = qc_bench_kinds; *kind; kind++)
            g_printerr("  %-10s %s\n", (*kind)->name, (*kind)->summary);
        g_autofree char *answer = ask("Which bench is it?");
        return find_kind(answer ? answer : "", error);
    }
    const QcBenchKind *guess =
        bridge->chip == QC_CHIP_FT2232H ? &qc_reference_bench : &qc_starter_bench;
    g_printerr(
        "With no --kind, kind = %s is a guess. If the bridge is a plain breakout, set kind = "
        "starter or kind = kit; if it is no test bench at all, delete the file.\n",
        guess->name);
    return guess;
}

static gboolean write_first_station(QcCli *cli, GError **error)
{
    if (!cli->station_path)
        cli->station_path = qc_settings_default_path();
    if (g_file_test(cli->station_path, G_FILE_TEST_EXISTS))
        return qc_fail(error, QC_ERROR_REFUSED, "%s exists already", cli->station_path);
    g_autoptr(GArray) bridges = qc_first_bridges();
    const QcBridgeInfo *bridge = qc_first_choose_bridge(bridges, serial, error);
    const QcBenchKind *kind = bridge ? choose_kind(cli, bridge, error) : NULL;
    g_autoptr(QcSettings) draft = kind ? qc_first_draft(kind, bridge, error) : NULL;
    if (!draft || !qc_first_save(draft, cli->station_path, error))
        return FALSE;
    g_printerr(
        "Wrote %s. No pin has been driven. Before a module is seated, run oledqc doctor --wires.\n",
        cli->station_path);
    return TRUE;
}

static void show_wiring(QcCli *cli, const QcWiring *wiring)
{
    g_autofree char *drawing = qc_wires_draw(wiring);
    qc_json_string(&cli->out, "kind", wiring->kind->name);
    qc_json_string(&cli->out, "drawing", drawing);
    if (!cli->json)
        g_print("%s\n", drawing);
}

static QcExit draw_only(QcCli *cli, GError **error)
{
    const QcBenchKind *kind = kind_name ? find_kind(kind_name, error) : NULL;
    g_autoptr(QcSettings) draft = kind ? qc_first_draft(kind, NULL, error) : NULL;
    if (kind_name ? !draft : !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    qc_json_begin_object(&cli->out, NULL);
    show_wiring(cli, &(draft ? draft : cli->settings)->sockets[0].wiring);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static gboolean instruct(const QcCli *cli, GError **error)
{
    const QcWiring *wiring = &cli->settings->sockets[0].wiring;
    g_autofree char *drawing = qc_wires_draw(wiring);
    if (!cli->json)
        g_print("%s\n%s\n\n", drawing, qc_first_instruction(wiring));
    if (cli->settings->simulated || !is_attended(cli))
        return TRUE;
    g_autofree char *answer = ask("Press Enter to check the wires.");
    return answer || qc_fail(error, QC_ERROR_ABORTED, "the wires were not checked");
}

static gboolean check_flags(GError **error)
{
    if (faults && !wires)
        return qc_fail(error, QC_ERROR_INPUT, "--fault goes with --wires");
    if (serial && !write_station)
        return qc_fail(error, QC_ERROR_INPUT, "--bridge goes with --write-station");
    return !kind_name || write_station || wiring_only ||
           qc_fail(error, QC_ERROR_INPUT, "--kind goes with --write-station or --wiring");
}

static void show(QcCli *cli, const GArray *checks)
{
    static const char *const words[] = { "ok", "warning", "fault" };
    g_autoptr(QcTable) table = qc_table_new("Check\tSocket\tState\tFinding");
    qc_json_begin_array(&cli->out, "checks");
    for (guint i = 0; i < checks->len; i++) {
        const QcCheck *check = &g_array_index(checks, QcCheck, i);
        qc_table_add(table, "%s\t%.0u\t%s\t%s", check->name, check->socket, words[check->health],
                     check->finding);
        if (check->remedy)
            qc_table_add(table, "\t\t\tCure: %s", check->remedy);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "name", check->name);
        if (check->socket)
            qc_json_int(&cli->out, "socket", check->socket);
        qc_json_string(&cli->out, "state", words[check->health]);
        qc_json_string(&cli->out, "finding", check->finding);
        qc_json_string(&cli->out, "cure", check->remedy);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!check_flags(error) || (write_station && !write_first_station(cli, error)))
        return QC_EXIT_USAGE;
    if (wiring_only)
        return draw_only(cli, error);
    if (!qc_cli_station(cli, error) ||
        (wires && !(qc_settings_check_bench(cli->settings, error) && instruct(cli, error))))
        return QC_EXIT_USAGE;
    if (wires)
        qc_cli_catch_signals(cli); /* the check is short, and ends with its rails off */
    g_autoptr(GArray) checks = qc_checks_new();
    for (guint number = 1; cli->settings->has_bench && number <= cli->settings->socket_count;
         number++) {
        g_autoptr(QcSocket) socket = qc_socket_new(cli->settings, number, FALSE);
        if (wires &&
            !qc_first_check_wires(cli->station, socket, (const char *const *)faults, checks, error))
            return QC_EXIT_USAGE;
        /* A file that has only just been written may name the wrong bridge, or the wrong bench. */
        if (!wires && !write_station)
            qc_doctor_check_socket(cli->station, socket, checks);
    }
    if (!wires)
        qc_doctor_check_station(cli->station, checks);
    gboolean sound = qc_checks_are_sound(checks);
    qc_json_begin_object(&cli->out, NULL);
    qc_json_bool(&cli->out, "ok", sound);
    qc_json_bool(&cli->out, "simulated", cli->settings->simulated);
    show(cli, checks);
    qc_json_end_object(&cli->out);
    return sound ? QC_EXIT_OK : QC_EXIT_FAILED;
}

const QcCommand qc_cmd_doctor = {
    .name = "doctor",
    .summary = "Check bridge, meters, camera, disk and MES, and say how to mend each",
    .options = options,
    .run = run,
};
