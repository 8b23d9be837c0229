/* Finds the command, parses its flags, runs it and turns the outcome into an exit status. */
#include "station/cli/cli.h"
#include "station/cli/command_list.h"
#include "station/cli/terminal.h"
#include "station/db_admin.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define DECLARE(name) extern const QcCommand qc_cmd_##name;
QC_COMMANDS(DECLARE)
#define POINT_TO(name) &qc_cmd_##name,
static const QcCommand *const commands[] = { QC_COMMANDS(POINT_TO) NULL };

static gboolean version;

static const QcCommand program = {
    .name = "oledqc",
    .summary = "Test and incoming-QC station for small OLED modules. Try: oledqc demo",
    .options =
        (const GOptionEntry[]){
            { "version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version" }, { NULL } },
    .subcommands = commands,
};

static const QcCommand *find_subcommand(const QcCommand *command, const char *name)
{
    for (const QcCommand *const *each = command->subcommands; each && *each; each++)
        if (g_str_equal((*each)->name, name))
            return *each;
    return NULL;
}

static char *describe_subcommands(const QcCommand *command)
{
    GString *text = g_string_new(command->summary);
    if (command->subcommands)
        g_string_append(text, "\n\nCommands:");
    for (const QcCommand *const *each = command->subcommands; each && *each; each++)
        g_string_append_printf(text, "\n  %-11s %s", (*each)->name, (*each)->summary);
    return g_string_free(text, FALSE);
}

/* In place of GLib's own reading of integer flags, to which 010 is eight. */
static gboolean read_integer(const char *flag, const char *text, gpointer options, GError **error)
{
    const GOptionEntry *entry = options;
    while (!g_str_equal(entry->long_name, flag + strlen("--")))
        entry++;
    gboolean wide = entry->arg == G_OPTION_ARG_INT64;
    guint64 most = wide ? G_MAXUINT32 : G_MAXINT, value = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, most, &value, NULL))
        return qc_fail(error, QC_ERROR_INPUT, "%s: \"%s\" is not a whole number from 0 to %u", flag,
                       text, (guint)most);
    if (wide)
        *(gint64 *)entry->arg_data = (gint64)value;
    else
        *(int *)entry->arg_data = (int)value;
    return TRUE;
}

static GOptionGroup *group_of(const GOptionEntry *options)
{
    GOptionGroup *group = g_option_group_new("oledqc", "", "", (gpointer)options, NULL);
    for (; options && options->long_name; options++) {
        GOptionEntry entries[2] = { *options };
        if (options->arg == G_OPTION_ARG_INT || options->arg == G_OPTION_ARG_INT64) {
            entries[0].arg = G_OPTION_ARG_CALLBACK;
            entries[0].arg_data = read_integer;
        }
        g_option_group_add_entries(group, entries);
    }
    return group;
}

static gboolean parse_flags(QcCli *cli, const QcCommand *command, int argc, char **argv,
                            GError **error)
{
    const GOptionEntry common[] = {
        { "db", 0, 0, G_OPTION_ARG_FILENAME, &cli->db_path, "The database", "FILE" },
        { "station", 0, 0, G_OPTION_ARG_FILENAME, &cli->station_path, "The station file", "FILE" },
        { "json", 0, 0, G_OPTION_ARG_NONE, &cli->json, "Print one JSON document" },
        { "user", 0, 0, G_OPTION_ARG_STRING, &cli->user, "Sign in, once accounts exist", "NAME" },
        { "encoding", 0, 0, G_OPTION_ARG_STRING, &cli->encoding,
          "Read text files as this, not by best guess", "NAME" },
        { "language", 0, 0, G_OPTION_ARG_STRING, &cli->language,
          "Of PDFs and labels: en or zh (default: the environment's)", "NAME" },
        { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->args },
        { NULL },
    };
    g_autofree char *summary = describe_subcommands(command);
    const char *usage = command->run ? command->usage : "COMMAND";
    g_autoptr(GOptionContext) context = g_option_context_new(usage);
    g_option_context_set_summary(context, summary);
    g_option_context_set_main_group(context, group_of(command->options));
    g_option_context_add_main_entries(context, common, NULL);

    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &cause))
        return qc_fail(error, QC_ERROR_INPUT, "%s; see %s --help", cause->message, g_get_prgname());
    if (version)
        return TRUE;
    if (cli->language &&
        !g_strv_contains((const char *[]){ "en", "zh", "zh_CN", NULL }, cli->language))
        return qc_fail(error, QC_ERROR_INPUT, "--language is en or zh");
    if (!cli->args)
        cli->args = g_new0(char *, 1);
    cli->arg_count = g_strv_length(cli->args);
    if (!command->run && cli->arg_count > 0)
        return qc_fail(error, QC_ERROR_INPUT, "there is no command \"%s\"; see %s --help",
                       cli->args[0], g_get_prgname());
    if (!command->run)
        return qc_fail(error, QC_ERROR_INPUT, "a command is required\n\n%s", summary);
    if (cli->arg_count < command->min_args || cli->arg_count > command->max_args)
        return qc_fail(error, QC_ERROR_INPUT, "usage: %s %s", g_get_prgname(), usage ? usage : "");
    return TRUE;
}

static QcExit report_error(QcCli *cli, const GError *error)
{
    gboolean usage =
        error->domain == QC_ERROR ? error->code <= QC_ERROR_REFUSED : error->domain == G_FILE_ERROR;
    g_printerr("oledqc: %s\n", error->message);
    /* A document that the command finished stands; one that it left open is replaced. */
    if (cli->json && (cli->out.depth > 0 || cli->out.out->len == 0)) {
        cli->out = (QcJson){ .out = g_string_truncate(cli->out.out, 0), .pretty = TRUE };
        qc_json_begin_object(&cli->out, NULL);
        if (!usage)
            qc_json_string(&cli->out, "verdict", "error");
        qc_json_string(&cli->out, "error", error->message);
        if (qc_error_cause(error))
            qc_json_string(&cli->out, "cause", qc_error_cause(error));
        qc_json_end_object(&cli->out);
    }
    return usage ? QC_EXIT_USAGE : QC_EXIT_STATION;
}

/* Arguments and output are UTF-8 even under LANG=C, as in a timer or a container. Numbers and
 * messages stay in the C locale, for the scripts that read them. */
static void choose_locale(void)
{
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
}

/* How many arguments @argument takes up if it is a flag of every command, and otherwise 0. */
static int common_flag_width(const char *argument)
{
    static const char *const with_value[] = { "--db",       "--station",  "--user",
                                              "--encoding", "--language", NULL };
    g_autofree char *flag = g_strndup(argument, strcspn(argument, "="));
    if (g_strv_contains(with_value, flag))
        return argument[strlen(flag)] ? 1 : 2;
    return g_str_equal(argument, "--json");
}

/* Takes the command's words out of @argv, and adds them to @name. Common flags may come first. */
static const QcCommand *take_command(int *argc, char **argv, GString *name)
{
    const QcCommand *command = &program;
    for (int i = 1; i < *argc;) {
        const QcCommand *next = find_subcommand(command, argv[i]);
        if (next) {
            command = next;
            g_string_append_printf(name, " %s", command->name);
            memmove(&argv[i], &argv[i + 1], ((*argc)-- - i) * sizeof *argv);
        } else if (common_flag_width(argv[i]) > 0) {
            i += common_flag_width(argv[i]);
        } else {
            break;
        }
    }
    return command;
}

static void show_migration(const char *path, double fraction)
{
    static int shown;
    int percent = (int)(100 * fraction);
    if (fraction == 0) {
        g_printerr("%s is of an older version: backing it up, then updating it\n", path);
    } else if (fraction == 1) {
        qc_terminal_progress("%s", "");
        g_printerr("%s is up to date; its backup lies beside it\n", path);
    } else if (isatty(STDERR_FILENO)) {
        qc_terminal_progress("%d %%", percent);
    } else if (percent / 10 > shown / 10) {
        g_printerr("%d %%\n", percent);
    }
    shown = percent;
}

static QcExit print_version(void)
{
    puts("oledqc " QC_VERSION);
    return QC_EXIT_OK;
}

int main(int argc, char **argv)
{
    choose_locale();
    qc_terminal_guard();
    qc_admin_show_migration(show_migration);

    g_autoptr(GString) name = g_string_new(program.name);
    const QcCommand *command = take_command(&argc, argv, name);
    g_set_prgname(name->str);

    QcCli cli = { .out = { .out = g_string_new(NULL), .pretty = TRUE },
                  .stop = g_cancellable_new() };
    g_autoptr(GError) error = NULL;
    QcExit status = QC_EXIT_USAGE;
    if (parse_flags(&cli, command, argc, argv, &error))
        status = version ? print_version() : command->run(&cli, &error);
    if (error)
        status = report_error(&cli, error);
    if (cli.json && cli.out.out->len > 0)
        puts(cli.out.out->str);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == QC_EXIT_OK) {
        g_printerr("oledqc: cannot write to standard output\n");
        status = QC_EXIT_STATION;
    }
    qc_cli_clear(&cli);
    return (int)status;
}
