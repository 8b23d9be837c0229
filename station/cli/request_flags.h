/* The flags that say what to test, for every command that powers a module. */
#pragma once

#include "station/cli/cli.h"
#include "station/inspection/lot_run.h"

typedef struct {
    char *module, *bus, *supply, *sequence;
    int socket;
    gint64 seed; /* -1: from the serial */
    char **faults;
} QcRequestFlags;

#define QC_REQUEST_FLAGS_INIT                                                                      \
    {                                                                                              \
        .socket = 1, .seed = -1                                                                    \
    }

/* Entries for a command's options. @flags is a static QcRequestFlags. */
/* clang-format off */
#define QC_MODULE_OPTIONS(flags) \
    { "module", 0, 0, G_OPTION_ARG_FILENAME, &(flags).module, "The module's id or profile", "ID" }, \
    { "bus", 0, 0, G_OPTION_ARG_STRING, &(flags).bus, "spi4 (default), spi3, i2c, 8080 or 6800", "BUS" }, \
    { "supply", 0, 0, G_OPTION_ARG_STRING, &(flags).supply, "pump (default) or external", "MODE" }, \
    { "sequence", 0, 0, G_OPTION_ARG_FILENAME, &(flags).sequence, "default, margins, line-scan, typed-light, colorimeter, or your own name or file", "NAME" }
#define QC_SEAT_OPTIONS(flags) \
    { "socket", 0, 0, G_OPTION_ARG_INT, &(flags).socket, "Which socket (default 1)", "N" }, \
    { "seed", 0, 0, G_OPTION_ARG_INT64, &(flags).seed, "Virtual bench: which unit", "N" }, \
    { "fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &(flags).faults, "Virtual bench: a fault; \"help\" lists them", "SPEC" }
#define QC_NEW_UNIT_OPTION(flag) \
    { "new-unit", 0, 0, G_OPTION_ARG_NONE, &(flag), "The serial is right, though it looks like another or like some other label" }
#define QC_DEVIATION_OPTION(reason) \
    { "reason", 0, 0, G_OPTION_ARG_STRING, &(reason), "A supervisor's reason for departing from the recipe", "TEXT" }
/* clang-format on */

/* A request with all that it borrows. Its questions go to the terminal, and signals stop it. */
typedef struct {
    QcRequest request;
    QcRecipe *recipe;
    QcSocket *socket; /* once seated */
} QcCliRequest;

/* Opens the station. What the flags leave out comes from the recipe of @lot, or else the module's.
 */
QcCliRequest *qc_cli_request_new(QcCli *cli, const QcRequestFlags *flags, const char *lot,
                                 GError **error);
/* Makes the socket and, on the virtual bench, seats a unit. */
gboolean qc_cli_request_seat(QcCliRequest *own, QcCli *cli, const QcRequestFlags *flags,
                             GError **error) QC_MUST_CHECK;
void qc_cli_request_free(QcCliRequest *own);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCliRequest, qc_cli_request_free)

/* A lot run on all the sockets, with nobody to answer questions. Wait for its events with
 * qc_worker_pool_report(). */
typedef struct {
    QcWorkerPool *pool;
    QcLotRun *run;
} QcCliRun;

gboolean qc_cli_run_start(QcCliRun *run, QcCli *cli, const char *lot, QcRecipe *recipe,
                          QcRunOptions options, GError **error) QC_MUST_CHECK;
/* Waits for the tests under way. */
void qc_cli_run_clear(QcCliRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcCliRun, qc_cli_run_clear)

/* qc_unit_check_entry(), whose refusal of a serial in doubt names the flag that settles it. */
gboolean qc_cli_check_unit(QcCli *cli, const QcUnitEntry *entry, QcUnitStatus *status,
                           GError **error) QC_MUST_CHECK;
/* Checks @number against the station file. */
QcSocket *qc_cli_socket_new(QcCli *cli, int number, GError **error);
/* Asks on standard error and reads standard input. The end of input cancels @stop. */
QcObserver qc_cli_terminal_observer(GCancellable *stop);

/* As JSON members into an open object, or as a table, by --json. */
void qc_cli_print_record(QcCli *cli, const QcRecord *record);
/* "FAIL (simulated)" and the like. */
char *qc_cli_describe_verdict(const QcRecord *record);
QcExit qc_cli_exit_of(QcVerdict verdict);
