/* The frame of a command. The file cmd_NAME.c defines `const QcCommand qc_cmd_NAME`. */
#pragma once

#include "common/json_writer.h"
#include "station/printing/spooler.h"
#include "station/station.h"

typedef enum { QC_EXIT_OK, QC_EXIT_FAILED, QC_EXIT_USAGE, QC_EXIT_STATION } QcExit;

typedef struct {
    /* The flags that every command takes. */
    char *db_path, *station_path, *encoding, *user, *language;
    gboolean json;
    /* The words left after the flags. */
    char **args;
    guint arg_count;
    /* With --json, write one document here. It is printed when the command returns. */
    QcJson out;
    /* Cancelled by SIGINT and SIGTERM once qc_cli_catch_signals() has run. */
    GCancellable *stop;
    QcSettings *settings;   /* see qc_cli_settings() */
    QcStation *station;     /* see qc_cli_station() */
    QcSpooler *spooler;     /* see printing.h */
    gboolean prints_itself; /* the command runs a spooler of its own */
} QcCli;

typedef struct QcCommand QcCommand;
struct QcCommand {
    const char *name;
    const char *usage;           /* what follows the name: "LOT --size N" */
    const char *summary;         /* one line */
    const GOptionEntry *options; /* may be NULL; strings arrive as UTF-8 in any locale */
    guint min_args, max_args;
    /* If @error is set, the frame prints it and takes the exit status from its code, so the value
     * returned then does not matter. NULL for a bare group. */
    QcExit (*run)(QcCli *cli, GError **error);
    const QcCommand *const *subcommands; /* NULL-terminated, or NULL */
};

/* Reads the station file, opens the database and signs in --user or $OLEDQC_USER, once. The PIN
 * comes from $OLEDQC_PIN or is asked for. Borrowed. */
QcStation *qc_cli_station(QcCli *cli, GError **error);
/* Reads the station file alone, once. Borrowed. */
QcSettings *qc_cli_settings(QcCli *cli, GError **error);
void qc_cli_catch_signals(QcCli *cli);
void qc_cli_clear(QcCli *cli);
/* Tells the user, on standard error, which legacy encoding was guessed, if any. */
void qc_cli_note_encoding(const char *file, const char *guessed_encoding);
/* Fails with "FLAG is required" if @value is NULL. */
gboolean qc_cli_require(const void *value, const char *flag, GError **error) QC_MUST_CHECK;
/* Asks on the terminal without echo, or reads a line of standard input if that is not one. */
char *qc_cli_read_secret(const char *prompt, GError **error);

/* Prints aligned columns. Each row is one string with tabs between its cells. */
typedef struct QcTable QcTable;
QcTable *qc_table_new(const char *heading);
void qc_table_add(QcTable *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
void qc_table_print(const QcTable *table);
void qc_table_free(QcTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcTable, qc_table_free)
