#include "station/cli/cli.h"

#include "station/cli/printing.h"
#include "station/plant_rules/overview.h"
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

void qc_cli_note_encoding(const char *file, const char *guessed_encoding)
{
    if (guessed_encoding)
        g_printerr("%s: read as %s, by best guess; --encoding overrides it\n", file,
                   guessed_encoding);
}

QcSettings *qc_cli_settings(QcCli *cli, GError **error)
{
    if (cli->settings)
        return cli->settings;
    cli->settings = qc_settings_load(cli->station_path, cli->encoding, error);
    if (cli->settings)
        qc_cli_note_encoding(cli->settings->path, qc_ini_guessed_encoding(cli->settings->ini));
    return cli->settings;
}

static gboolean sign_in(QcCli *cli, QcStation *station, GError **error)
{
    const char *user = cli->user ? cli->user : g_getenv("OLEDQC_USER");
    gboolean has_accounts = FALSE;
    if (!user || !*user)
        return TRUE;
    if (!qc_station_has_accounts(station, &has_accounts, error))
        return FALSE;
    if (!has_accounts)
        return !cli->user || qc_fail(error, QC_ERROR_REFUSED,
                                     "this station has no accounts yet: leave --user out");
    g_autofree char *pin = g_strdup(g_getenv("OLEDQC_PIN"));
    if (!pin && !(pin = qc_cli_read_secret("PIN: ", error)))
        return FALSE;
    return qc_station_sign_in(station, user, *pin ? pin : NULL, error);
}

/* For the commands that rest on what the plant's other stations know. */
static void warn_if_stale(QcStation *station)
{
    static const char *const commands[] = { "cosmetic",  "lot",  "ncr",       "propose", "recipe",
                                            "report",    "run",  "scorecard", "stats",   "supplier",
                                            "switching", "test", "trace",     "void",    NULL };
    g_auto(GStrv) words = g_strsplit(g_get_prgname(), " ", 3);
    g_autofree char *warning = NULL;
    if (words[1] && g_strv_contains(commands, words[1]) &&
        qc_plant_stale_warning(station, &warning, NULL) && warning)
        g_printerr("%s Run `oledqc plant sync`.\n", warning);
}

QcStation *qc_cli_station(QcCli *cli, GError **error)
{
    if (cli->station || !qc_cli_settings(cli, error))
        return cli->station;
    g_autoptr(QcStation) station = qc_station_open(cli->settings, cli->db_path, error);
    if (!station || !sign_in(cli, station, error))
        return NULL;
    cli->station = g_steal_pointer(&station);
    warn_if_stale(cli->station);
    qc_cli_start_labels(cli);
    return cli->station;
}

static int signal_pipe[2];

static void on_signal(int number)
{
    ssize_t written = write(signal_pipe[1], "", 1);
    (void)written;
}

/* A handler may not cancel, which takes locks, so it wakes this thread. */
static gpointer cancel_on_signal(gpointer stop)
{
    char byte = 0;
    if (read(signal_pipe[0], &byte, 1) == 1)
        g_cancellable_cancel(stop);
    g_object_unref(stop);
    return NULL;
}

void qc_cli_catch_signals(QcCli *cli)
{
    static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
    /* A closed pipe, Ctrl+Z or a question from a background job must not leave a module powered. */
    static const int ignored[] = { SIGPIPE, SIGTSTP, SIGTTIN, SIGTTOU };
    if (signal_pipe[1] || pipe(signal_pipe) != 0)
        return;
    g_thread_unref(g_thread_new("signals", cancel_on_signal, g_object_ref(cli->stop)));
    struct sigaction catch = { .sa_handler = on_signal, .sa_flags = SA_RESTART };
    struct sigaction ignore = { .sa_handler = SIG_IGN };
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        sigaction(numbers[i], &catch, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(ignored); i++)
        sigaction(ignored[i], &ignore, NULL);
}

gboolean qc_cli_require(const void *value, const char *flag, GError **error)
{
    return value ||
           qc_fail(error, QC_ERROR_INPUT, "%s is required; see %s --help", flag, g_get_prgname());
}

char *qc_cli_read_secret(const char *prompt, GError **error)
{
    struct termios before;
    gboolean terminal = tcgetattr(STDIN_FILENO, &before) == 0;
    if (terminal) {
        struct termios silent = before;
        silent.c_lflag = (silent.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSANOW, &silent);
        g_printerr("%s", prompt);
    }
    /* Byte by byte, so that the lines after it stay on standard input for the next reader. */
    g_autoptr(GString) line = g_string_new(NULL);
    char byte = 0;
    while (line->len < 256 && read(STDIN_FILENO, &byte, 1) == 1 && byte != '\n')
        if (byte != '\r')
            g_string_append_c(line, byte);
    if (terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &before);
    if (line->len > 0 || byte == '\n')
        return g_string_free(g_steal_pointer(&line), FALSE);
    qc_fail(error, QC_ERROR_REFUSED, "no PIN came: type it, pipe it in or set OLEDQC_PIN");
    return NULL;
}

void qc_cli_clear(QcCli *cli)
{
    qc_cli_finish_labels(cli);
    g_free(cli->language);
    g_clear_pointer(&cli->station, qc_station_free);
    g_clear_pointer(&cli->settings, qc_settings_unref);
    g_clear_object(&cli->stop);
    g_string_free(cli->out.out, TRUE);
    g_strfreev(cli->args);
    g_free(cli->db_path);
    g_free(cli->station_path);
    g_free(cli->encoding);
    g_free(cli->user);
}
