#include "station/cli/commands/lots/cmd_lot_lists.h"

#include "station/cli/views/lot_view.h"
#include "station/cli/views/result_view.h"
#include "station/lots/lot_picks.h"
#include "station/records.h"

#define PAGE 200

static char *supplier, *find;
static gboolean open_only, cancelled;

static void list_lot(QcCli *cli, QcTable *table, const QcLot *lot)
{
    if (cli->json) {
        qc_cli_show_lot(cli, lot);
        return;
    }
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    g_autofree char *state = qc_cli_lot_state(lot);
    g_autofree char *time = qc_stamp_format(lot->opened.time_us, lot->opened.utc_offset_s);
    qc_table_add(table, "%s\t%.10s\t%s\t%s\t%u\t%u of %u\t%u\t%u\t%s", lot->name, time, lot->module,
                 lot->supplier, lot->size, major->inspected, major->plan.sample_size,
                 major->defectives, minor->defectives, state);
}

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    if (!station)
        return QC_EXIT_STATION;
    QcSearch search = {
        .lot = find, .supplier = supplier, .open_only = open_only, .cancelled = cancelled
    };
    g_autoptr(QcTable) table =
        qc_table_new("Lot\tOpened\tModule\tSupplier\tSize\tTested\tMajor\tMinor\tState");
    gint64 cursor = 0;
    qc_json_begin_array(&cli->out, NULL);
    for (guint count = PAGE; count == PAGE;) {
        g_autoptr(GPtrArray) lots = qc_search_lots(station, &search, &cursor, PAGE, error);
        if (!lots)
            return QC_EXIT_STATION;
        count = lots->len;
        for (guint i = 0; i < count; i++)
            list_lot(cli, table, lots->pdata[i]);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && cursor == 0)
        g_print("No lots. Open one with: oledqc lot open LOT --module ID --size N\n");
    else if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

const QcCommand qc_lot_list_command = {
    .name = "list",
    .summary = "List the lots, newest first",
    .options =
        (const GOptionEntry[]){
            { "supplier", 0, 0, G_OPTION_ARG_STRING, &supplier,
              "Only suppliers whose name holds this", "TEXT" },
            { "find", 0, 0, G_OPTION_ARG_STRING, &find,
              "Only lots whose name, order or other reference holds this", "TEXT" },
            { "cancelled", 0, 0, G_OPTION_ARG_NONE, &cancelled, "The cancelled lots instead" },
            { "open", 0, 0, G_OPTION_ARG_NONE, &open_only, "Only lots that are still open" },
            { NULL },
        },
    .run = run_list,
};

static void write_picks(const QcLot *lot, const GArray *picks, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "lot", lot->name);
    qc_json_int(json, "seed", lot->seed);
    qc_json_begin_array(json, "picks");
    for (guint i = 0; i < picks->len; i++) {
        const QcPick *pick = &g_array_index(picks, QcPick, i);
        qc_json_begin_object(json, NULL);
        qc_json_int(json, "unit", pick->unit);
        if (pick->box > 0) {
            qc_json_int(json, "box", pick->box);
            qc_json_int(json, "tray", pick->tray);
            qc_json_int(json, "position", pick->position);
        }
        if (pick->serial)
            qc_json_string(json, "serial", pick->serial);
        qc_json_bool(json, "major", pick->major);
        qc_json_bool(json, "minor", pick->minor);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void print_picks(const QcLot *lot, const GArray *picks)
{
    qc_cli_say("Lot %s, seed %u. Inspect in this order.", lot->name, lot->seed);
    g_autoptr(QcTable) table = qc_table_new("No.\tUnit\tChecks");
    for (guint i = 0; i < picks->len; i++) {
        const QcPick *pick = &g_array_index(picks, QcPick, i);
        g_autofree char *place = pick->serial ? g_strdup(pick->serial)
                                 : pick->box
                                     ? g_strdup_printf("box %u, tray %2u, position %2u", pick->box,
                                                       pick->tray, pick->position)
                                     : g_strdup_printf("%u", pick->unit);
        qc_table_add(table, "%u\t%s\t%s", i + 1, place,
                     !pick->minor  ? "test"
                     : pick->major ? "test, cosmetic"
                                   : "cosmetic");
    }
    qc_table_print(table);
}

static QcExit run_picks(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcLot) lot = station ? qc_lot_load(station, cli->args[0], error) : NULL;
    g_autoptr(GArray) picks = lot ? qc_lot_picks(station, lot, error) : NULL;
    if (!picks)
        return QC_EXIT_USAGE;
    if (lot->mode == QC_MODE_PRODUCTION)
        qc_fail(error, QC_ERROR_REFUSED,
                "production tests every unit; for an outgoing sample use: oledqc lot open NAME "
                "--from %s",
                lot->name);
    else if (cli->json)
        write_picks(lot, picks, &cli->out);
    else
        print_picks(lot, picks);
    return QC_EXIT_OK;
}

const QcCommand qc_lot_picks_command = {
    .name = "picks",
    .usage = "LOT",
    .summary = "Show which units to take: box, tray and position",
    .min_args = 1,
    .max_args = 1,
    .run = run_picks,
};

static gboolean write_unit(const QcStoredRecord *result, gpointer json, GError **error)
{
    qc_cli_write_result(result, json);
    return TRUE;
}

static gboolean add_unit(const QcStoredRecord *result, gpointer table, GError **error)
{
    g_autofree char *verdict = qc_cli_result_verdict(result);
    qc_table_add(table, "%s\t%s\t%s\t%s", result->record->serial,
                 qc_result_kind_names[result->kind], result->record->id, verdict);
    return TRUE;
}

static QcExit run_units(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcLot) lot = station ? qc_lot_load(station, cli->args[0], error) : NULL;
    g_autoptr(QcTable) table = qc_table_new("Serial\tCheck\tId\tVerdict");
    if (lot && cli->json) {
        qc_json_begin_array(&cli->out, NULL);
        if (qc_lot_each_result(station, lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, write_unit,
                               &cli->out, error))
            qc_json_end_array(&cli->out);
    } else if (lot && qc_lot_each_result(station, lot, 0, add_unit, table, error)) {
        qc_table_print(table);
    }
    return QC_EXIT_OK;
}

const QcCommand qc_lot_units_command = {
    .name = "units",
    .usage = "LOT",
    .summary = "List every result of a lot",
    .min_args = 1,
    .max_args = 1,
    .run = run_units,
};
