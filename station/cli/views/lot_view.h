/* Lots, plans and results as the command line shows them. */
#pragma once

#include "reports/text/names.h"
#include "station/cli/cli.h"
#include "station/lots/lot_units.h"

/* The whole output of a command: the lot as text, or as the JSON document. */
void qc_cli_show_lot(QcCli *cli, const QcLot *lot);
/* Loads the lot and shows it. */
QcExit qc_cli_show_lot_named(QcCli *cli, const char *name, GError **error);
/* What follows a verdict: " (visual checks only) [simulated]", or "". */
QcWords qc_cli_caveats(QcCaveats caveats);
/* "accepted", "open, paused", "rejected (visual checks only) [simulated]". */
char *qc_cli_lot_state(const QcLot *lot);
/* A line or two on what a stored result did to its lot; nothing if it has none. */
void qc_cli_print_receipt(const QcUnitReceipt *receipt);

/* Prints one line, with control characters as blanks. */
void qc_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
