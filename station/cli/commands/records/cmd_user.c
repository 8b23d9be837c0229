/* `oledqc user`: accounts. */
#include "station/accounts/accounts.h"
#include "station/cli/cli.h"
#include "station/cli/flags.h"

#include <unistd.h>

static char *role_name, *badge;

static const GOptionEntry add_options[] = {
    { "role", 0, 0, G_OPTION_ARG_STRING, &role_name, "operator (default), supervisor or engineer",
      "ROLE" },
    { "badge", 0, 0, G_OPTION_ARG_STRING, &badge, "What a scanner reads from the badge", "CODE" },
    { NULL },
};

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) accounts = station ? qc_account_list(station, error) : NULL;
    if (!accounts)
        return QC_EXIT_STATION;
    g_autoptr(QcTable) table = qc_table_new("Name\tRole\tBadge\tState");
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < accounts->len; i++) {
        const QcAccount *account = accounts->pdata[i];
        const char *state = account->disabled                              ? "disabled"
                            : account->locked_until_us > g_get_real_time() ? "locked"
                                                                           : "active";
        qc_table_add(table, "%s\t%s\t%s\t%s", account->name, account->role,
                     account->badge ? "yes" : "no", state);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "name", account->name);
        qc_json_string(&cli->out, "role", account->role);
        qc_json_bool(&cli->out, "has_badge", account->badge != NULL);
        qc_json_string(&cli->out, "state", state);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && accounts->len == 0)
        g_print("No accounts: the station works under the login name, %s.\n",
                qc_station_user(station));
    else if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

/* Never a flag, which other users could read in the list of processes. */
static char *read_new_pin(GError **error)
{
    if (g_getenv("OLEDQC_NEW_PIN"))
        return g_strdup(g_getenv("OLEDQC_NEW_PIN"));
    g_autoptr(GError) none = NULL;
    g_autofree char *pin = qc_cli_read_secret("New PIN: ", &none);
    if (!pin) {
        qc_fail(error, QC_ERROR_INPUT,
                "no new PIN came: type it, pipe it in or set OLEDQC_NEW_PIN");
        return NULL;
    }
    g_autofree char *again =
        isatty(STDIN_FILENO) ? qc_cli_read_secret("Again: ", NULL) : g_strdup(pin);
    if (g_strcmp0(pin, again) == 0)
        return g_steal_pointer(&pin);
    qc_fail(error, QC_ERROR_INPUT, "the two PINs differ");
    return NULL;
}

static QcExit list_if(gboolean changed, QcCli *cli, GError **error)
{
    return changed ? run_list(cli, error) : QC_EXIT_USAGE;
}

static QcExit run_add(QcCli *cli, GError **error)
{
    guint role = QC_ROLE_OPERATOR;
    if (!qc_flag_choice("--role", role_name, qc_role_names, &role, error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    if (!station || !qc_account_may_add(station, error))
        return QC_EXIT_USAGE;
    g_autofree char *pin = read_new_pin(error);
    return list_if(pin && qc_account_add(station, cli->args[0], role, badge, pin, error), cli,
                   error);
}

static QcExit run_pin(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autofree char *pin = station ? read_new_pin(error) : NULL;
    return list_if(pin && qc_account_set_pin(station, cli->args[0], pin, error), cli, error);
}

static QcExit run_role(QcCli *cli, GError **error)
{
    guint role = QC_ROLE_OPERATOR;
    if (!qc_flag_choice("the role", cli->args[1], qc_role_names, &role, error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    return list_if(station && qc_account_set_role(station, cli->args[0], role, error), cli, error);
}

static QcExit run_badge(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return list_if(station && qc_account_set_badge(station, cli->args[0], cli->args[1], error), cli,
                   error);
}

static QcExit run_disable(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return list_if(station && qc_account_set_disabled(station, cli->args[0], TRUE, error), cli,
                   error);
}

static QcExit run_enable(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return list_if(station && qc_account_set_disabled(station, cli->args[0], FALSE, error), cli,
                   error);
}

static const QcCommand list_command = {
    "list", NULL, "List the accounts", NULL, 0, 0, run_list,
};
static const QcCommand add_command = {
    "add",
    "NAME [--role ROLE] [--badge CODE]",
    "Add an account; the PIN is asked for, or is $OLEDQC_NEW_PIN",
    add_options,
    1,
    1,
    run_add,
};
static const QcCommand pin_command = {
    "pin", "NAME", "Set a new PIN, and lift a lock", NULL, 1, 1, run_pin,
};
static const QcCommand role_command = {
    "role", "NAME ROLE", "Change a role", NULL, 2, 2, run_role,
};
static const QcCommand badge_command = {
    "badge", "NAME [CODE]", "Give a badge, or take it away", NULL, 1, 2, run_badge,
};
static const QcCommand disable_command = {
    "disable", "NAME", "Shut an account", NULL, 1, 1, run_disable,
};
static const QcCommand enable_command = {
    "enable", "NAME", "Open a disabled or locked account again", NULL, 1, 1, run_enable,
};

static const QcCommand *const subcommands[] = {
    &list_command,  &add_command,     &pin_command,    &role_command,
    &badge_command, &disable_command, &enable_command, NULL,
};

const QcCommand qc_cmd_user = {
    .name = "user",
    .summary = "Accounts of operators, supervisors and engineers",
    .run = run_list,
    .subcommands = subcommands,
};
