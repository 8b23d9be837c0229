#include "common/files/folder.h"
#include "common/files/output_file.h"
#include "common/quantity.h"
#include "station/cli/cli.h"
#include "station/cli/views/datasheet_view.h"
#include "tests_seq/controllers/init_list.h"
#include "tests_seq/datasheet/draft.h"
#include "tests_seq/profile/limit_text.h"
#include "tests_seq/profile/profile.h"
#include "tests_seq/profile/profile_ini.h"
#include "tests_seq/profile/search_path.h"

#include <math.h>

static char *like, *from, *out_path;

static char *describe_buses(const QcProfile *profile)
{
    GString *text = g_string_new(NULL);
    for (guint bus = 0; bus < QC_BUS_COUNT; bus++)
        if (profile->buses & 1U << bus)
            g_string_append_printf(text, "%s%s", text->len ? " " : "", qc_bus_names[bus]);
    return g_string_free(text, FALSE);
}

static char *describe_init(const QcSupplyMode *mode)
{
    return qc_init_hex(g_bytes_get_data(mode->init, NULL), g_bytes_get_size(mode->init));
}

static void write_init(const QcSupplyMode *mode, QcJson *json)
{
    const QcInitList *list = mode->init_list;
    g_autofree char *init = describe_init(mode);
    qc_json_string(json, "init", init);
    qc_json_begin_array(json, "init_commands");
    for (guint i = 0; i < list->commands->len; i++) {
        const QcInitCommand *command = &g_array_index(list->commands, QcInitCommand, i);
        g_autofree char *bytes = qc_init_hex(command->bytes, command->count);
        g_autofree char *words = qc_init_command_words(list->controller, command);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "bytes", bytes);
        qc_json_string(json, "meaning", words);
        qc_json_bool(json, "sent", command->sent);
        if (command->line)
            qc_json_int(json, "line", mode->init_line + command->line - 1);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_begin_array(json, "notes");
    for (guint i = 0; i < list->notes->len; i++)
        qc_json_string(json, NULL, list->notes->pdata[i]);
    qc_json_end_array(json);
}

static void print_init(const QcInitList *list)
{
    g_autoptr(QcTable) table = qc_table_new("\tCommand\tMeaning");
    for (guint i = 0; i < list->commands->len; i++) {
        const QcInitCommand *command = &g_array_index(list->commands, QcInitCommand, i);
        g_autofree char *bytes = qc_init_hex(command->bytes, command->count);
        g_autofree char *words = qc_init_command_words(list->controller, command);
        qc_table_add(table, "\t%s\t%s", bytes, words);
    }
    qc_table_print(table);
    g_print("  It scans the glass %.0f times a second.\n", 1e9 / (double)list->scan_ns);
    for (guint i = 0; i < list->notes->len; i++)
        g_print("Note: %s\n", (const char *)list->notes->pdata[i]);
}

static void write_warnings(const QcSupplyMode *mode, QcJson *json)
{
    qc_json_begin_array(json, "warn");
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++) {
        if (!qc_limit_has_figure(&mode->warnings[figure]))
            continue;
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", qc_figure_name(figure));
        qc_json_number(json, "min", mode->warnings[figure].min);
        qc_json_number(json, "max", mode->warnings[figure].max);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_limit(const char *name, const QcLimit *limit, QcJson *json)
{
    if (!qc_limit_has_figure(limit))
        return;
    qc_json_begin_object(json, name);
    qc_json_number(json, "min", limit->min);
    qc_json_number(json, "typ", limit->typ);
    qc_json_number(json, "max", limit->max);
    qc_json_end_object(json);
}

static void write_mode(const QcSupplyMode *mode, const char *name, QcJson *json)
{
    qc_json_begin_object(json, name);
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++)
        write_limit(qc_figure_name(figure), &mode->limits[figure], json);
    write_warnings(mode, json);
    write_init(mode, json);
    qc_json_number(json, "test_vdd", mode->vdd_v);
    qc_json_number(json, "test_panel_rail", mode->panel_v);
    qc_json_number(json, "iref_ohm", mode->iref_ohm);
    qc_json_string(json, "adapter", mode->adapter);
    qc_json_int(json, "adapter_id", mode->adapter_id);
    qc_json_end_object(json);
}

static void write_carrier(const QcCarrier *carrier, QcJson *json)
{
    qc_json_begin_object(json, "carrier");
    for (QcCarrierFigure figure = 0; figure < QC_CARRIER_FIGURES; figure++)
        write_limit(qc_carrier_figure_name(figure), &carrier->limits[figure], json);
    qc_json_bool(json, "reset_pin", carrier->reset_pin);
    qc_json_end_object(json);
}

static void print_carrier(const QcCarrier *carrier)
{
    g_autoptr(QcTable) table = qc_table_new("\tFigure\tLimit");
    for (QcCarrierFigure figure = 0; figure < QC_CARRIER_FIGURES; figure++) {
        g_autofree char *limit =
            qc_limit_write(&carrier->limits[figure], qc_carrier_figure_unit(figure));
        if (*limit)
            qc_table_add(table, "\t%s\t%s", qc_carrier_figure_name(figure), limit);
    }
    g_print("\nAt the carrier's supply pin. These limits are ours, not a maker's.\n");
    qc_table_print(table);
}

static void write_pair(QcJson *json, const char *key, double first, double second)
{
    qc_json_begin_array(json, key);
    qc_json_number(json, NULL, first);
    qc_json_number(json, NULL, second);
    qc_json_end_array(json);
}

static void write_profile(const QcProfile *profile, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "id", profile->id);
    qc_json_string(json, "maker", profile->maker);
    qc_json_string(json, "controller", qc_profile_controller_name(profile));
    qc_json_string(json, "colour", profile->colour);
    qc_json_int(json, "width", profile->panel.width);
    qc_json_int(json, "height", profile->panel.height);
    qc_json_int(json, "first_column", profile->first_column);
    qc_json_int(json, "pins", profile->pins);
    qc_json_int(json, "units_per_box", profile->units_per_box);
    qc_json_string(json, "vbat_rises", profile->vbat_with_vdd ? "with_vdd" : "after_clear");
    write_pair(json, "pitch_m", profile->panel.pitch_x_m, profile->panel.pitch_y_m);
    write_pair(json, "pixel_m", profile->panel.pixel_x_m, profile->panel.pixel_y_m);
    write_pair(json, "operating_celsius", profile->operating_celsius.min,
               profile->operating_celsius.max);
    qc_json_begin_array(json, "buses");
    for (guint bus = 0; bus < QC_BUS_COUNT; bus++)
        if (profile->buses & 1U << bus)
            qc_json_string(json, NULL, qc_bus_names[bus]);
    qc_json_end_array(json);
    qc_json_begin_object(json, "absolute_max");
    for (guint rail = QC_FIGURE_VDD; rail <= QC_FIGURE_VCC; rail++)
        qc_json_number(json, qc_figure_name(rail), qc_profile_absolute_max_v(profile, rail));
    qc_json_end_object(json);
    for (guint supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        if (qc_profile_offers(profile, supply))
            write_mode(&profile->modes[supply], qc_supply_names[supply], json);
    if (profile->carrier.fitted)
        write_carrier(&profile->carrier, json);
    qc_json_begin_array(json, "part_numbers");
    for (char **name = profile->part_numbers; *name; name++)
        qc_json_string(json, NULL, *name);
    qc_json_end_array(json);
    qc_json_begin_array(json, "errata");
    for (char **erratum = profile->errata; *erratum; erratum++)
        qc_json_string(json, NULL, *erratum);
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void print_mode(const QcProfile *profile, QcSupply supply)
{
    const QcSupplyMode *mode = &profile->modes[supply];
    g_autofree char *init = describe_init(mode);
    g_print("\nSupply: %s. Tested at VDD %g V and %s %g V, on the adapter %s.\nInit: %s\n",
            qc_supply_names[supply], mode->vdd_v, supply == QC_SUPPLY_PUMP ? "VBAT" : "VCC",
            mode->panel_v, mode->adapter, init);
    print_init(mode->init_list);
    g_autoptr(QcTable) table = qc_table_new("\tFigure\tMin\tTyp\tMax\tOur warning");
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++) {
        const QcLimit *limit = &mode->limits[figure];
        g_autofree char *min = qc_quantity_format(limit->min, qc_figure_unit(figure));
        g_autofree char *typ = qc_quantity_format(limit->typ, qc_figure_unit(figure));
        g_autofree char *max = qc_quantity_format(limit->max, qc_figure_unit(figure));
        g_autofree char *warning = qc_limit_write(&mode->warnings[figure], qc_figure_unit(figure));
        if (qc_limit_has_figure(limit) || *warning)
            qc_table_add(table, "\t%s\t%s\t%s\t%s\t%s", qc_figure_name(figure), min, typ, max,
                         warning);
    }
    qc_table_print(table);
}

static void print_profile(const QcProfile *profile)
{
    g_autofree char *buses = describe_buses(profile);
    g_print("%s, %s: %s, %ux%u, %s\nBuses: %s\nAbsolute maxima: VDD %g V", profile->id,
            profile->maker, qc_profile_controller_name(profile), profile->panel.width,
            profile->panel.height, profile->colour, buses, profile->max_vdd_v);
    if (!isnan(profile->max_vbat_v))
        g_print(", VBAT %g V", profile->max_vbat_v);
    if (!isnan(profile->max_vcc_v))
        g_print(", VCC %g V", profile->max_vcc_v);
    g_print("\n");
    if (profile->carrier.fitted)
        print_carrier(&profile->carrier);
    for (guint supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        if (qc_profile_offers(profile, supply))
            print_mode(profile, supply);
    for (char **erratum = profile->errata; *erratum; erratum++)
        g_print("%s- %s\n", erratum == profile->errata ? "\nErrata:\n" : "", *erratum);
}

/* One broken file of the user's does not hide the rest, and a draft is no fault. */
static QcExit list(QcCli *cli)
{
    g_auto(GStrv) ids = qc_profile_list();
    g_autoptr(QcTable) table = qc_table_new("Module\tMaker\tController\tGlass\tBuses");
    QcExit status = QC_EXIT_OK;
    qc_json_begin_array(&cli->out, NULL);
    for (char **id = ids; *id; id++) {
        g_autoptr(GError) cause = NULL;
        g_autoptr(QcProfile) profile = qc_profile_load(*id, cli->encoding, &cause);
        if (!profile) {
            g_printerr("oledqc: %s\n", cause->message);
            status = cause->code == QC_ERROR_REFUSED ? status : QC_EXIT_USAGE;
            continue;
        }
        g_autofree char *buses = describe_buses(profile);
        write_profile(profile, &cli->out);
        qc_table_add(table, "%s\t%s\t%s\t%ux%u %s\t%s", profile->id, profile->maker,
                     qc_profile_controller_name(profile), profile->panel.width,
                     profile->panel.height, profile->colour, buses);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return status;
}

static QcExit show_draft(QcCli *cli, QcIni *draft)
{
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "id", qc_ini_get(draft, "module", "id"));
    qc_json_string(&cli->out, "path", qc_ini_name(draft));
    if (!cli->json)
        g_print("%s\n", qc_ini_name(draft));
    qc_view_draft_tasks(cli, draft);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run(QcCli *cli, GError **error)
{
    if (cli->arg_count == 0)
        return list(cli);
    g_autoptr(QcIni) ini = qc_profile_ini_open(cli->args[0], cli->encoding, error);
    if (ini && qc_draft_is_unconfirmed(ini))
        return show_draft(cli, ini);
    g_autoptr(QcProfile) profile = ini ? qc_profile_read(ini, error) : NULL;
    if (!profile)
        return QC_EXIT_USAGE;
    qc_cli_note_encoding(profile->source, qc_ini_guessed_encoding(ini));
    write_profile(profile, &cli->out);
    if (!cli->json)
        print_profile(profile);
    return QC_EXIT_OK;
}

static QcDatasheet *load_datasheet(QcCli *cli, const char *path, GError **error)
{
    QcDatasheet *sheet = qc_datasheet_load(path, cli->encoding, error);
    if (sheet)
        qc_cli_note_encoding(sheet->name, sheet->guessed_encoding);
    return sheet;
}

static QcExit run_read(QcCli *cli, GError **error)
{
    g_autoptr(QcDatasheet) sheet = load_datasheet(cli, cli->args[0], error);
    if (!sheet)
        return QC_EXIT_USAGE;
    qc_json_begin_object(&cli->out, NULL);
    qc_view_datasheet(cli, sheet);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static char *first_text(QcCli *cli, const char *id, QcDatasheet **sheet, GError **error)
{
    if (!like == !from) {
        qc_fail(error, QC_ERROR_INPUT, "either --from or --like is required");
        return NULL;
    }
    if (from) {
        *sheet = load_datasheet(cli, from, error);
        return *sheet ? qc_datasheet_draft(*sheet, id, error) : NULL;
    }
    g_autoptr(QcProfile) model = qc_profile_load(like, cli->encoding, error);
    return model ? qc_profile_draft(model, id, error) : NULL;
}

static QcExit run_new(QcCli *cli, GError **error)
{
    const char *id = cli->arg_count ? cli->args[0] : "NEW-MODULE";
    g_autoptr(QcDatasheet) sheet = NULL;
    g_autofree char *text = first_text(cli, id, &sheet, error);
    if (!text)
        return QC_EXIT_USAGE;
    g_autofree char *folder = qc_catalogue_user_folder("modules");
    g_autofree char *usual = cli->arg_count ? g_strdup_printf("%s/%s.ini", folder, id) : NULL;
    const char *path = out_path ? out_path : usual;
    if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return qc_fail(error, QC_ERROR_REFUSED, "%s exists already", path);
    if (path && path == usual)
        qc_folder_make(folder, 0777);
    if (path && !qc_output_file_save(path, text, strlen(text), error))
        return QC_EXIT_USAGE;
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "id", id);
    qc_json_string(&cli->out, "path", path);
    qc_json_string(&cli->out, "text", text);
    if (!cli->json && path)
        g_print("Wrote %s\n%s, then check it: oledqc modules %s\n", path,
                sheet ? "Complete it in an editor" : "Put the new datasheet's figures in it",
                path == usual ? id : path);
    else if (!cli->json)
        g_print("%s", text);
    g_autoptr(QcIni) draft =
        sheet && (path || cli->json) ? qc_profile_ini_parse(id, text, NULL) : NULL;
    if (draft) {
        qc_view_open_findings(cli, sheet);
        qc_view_draft_tasks(cli, draft);
    }
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static const QcCommand read_command = {
    .name = "read",
    .usage = "FILE",
    .summary = "Read a datasheet's tables, from text or a PDF; stores nothing",
    .min_args = 1,
    .max_args = 1,
    .run = run_read,
};

static const QcCommand new_command = {
    .name = "new",
    .usage = "[NEW-ID] --from FILE | --like ID [--out FILE]",
    .summary = "Start a profile from a datasheet or another profile; with no id or file, print it",
    .options =
        (const GOptionEntry[]){
            { "from", 0, 0, G_OPTION_ARG_FILENAME, &from, "The datasheet, as text or PDF", "FILE" },
            { "like", 0, 0, G_OPTION_ARG_FILENAME, &like, "The profile to start from", "ID" },
            { "out", 0, 0, G_OPTION_ARG_FILENAME, &out_path,
              "Write here, not in your modules folder", "FILE" },
            { NULL },
        },
    .max_args = 1,
    .run = run_new,
};

const QcCommand qc_cmd_modules = {
    .name = "modules",
    .usage = "[ID or FILE]",
    .summary = "List, show and check module profiles, or start one from a datasheet",
    .max_args = 1,
    .run = run,
    .subcommands = (const QcCommand *const[]){ &read_command, &new_command, NULL },
};
