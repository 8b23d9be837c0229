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
    { "sequence", 0, 0, G_OPTION_ARG_FILENAME, &(flags).sequence, "default, margins, line-scan, typed-light or a file", "NAME" }
#define QC_SEAT_OPTIONS(flags) \
    { "socket", 0, 0, G_OPTION_ARG_INT, &(flags).socket, "Which socket (default 1)", "N" }, \
    { "seed", 0, 0, G_OPTION_ARG_INT64, &(flags).seed, "Virtual bench: which unit", "N" }, \
    { "fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &(flags).faults, "Virtual bench: a fault; \"help\" lists them", "SPEC" }
/* clang-format on */

/* A request with all that it borrows. Its questions go to the terminal, and signals stop it. */
typedef struct {
    QcRequest request;
    QcRecipe *recipe;
    QcSocket *socket; /* once seated */
} QcCliRequest;

/* With @lot, the profile is the one that the lot was opened with. */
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

/* Checks @number against the station file. */
QcSocket *qc_cli_socket_new(QcCli *cli, int number, GError **error);
/* Asks on standard error and reads standard input. The end of input cancels @stop. */
QcObserver qc_cli_terminal_observer(GCancellable *stop);

/* As JSON members into an open object, or as a table, by --json. */
void qc_cli_print_record(QcCli *cli, const QcRecord *record);
/* "FAIL (simulated)" and the like. */
char *qc_cli_describe_verdict(const QcRecord *record);
QcExit qc_cli_exit_of(QcVerdict verdict);
