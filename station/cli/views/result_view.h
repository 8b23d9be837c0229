/* Stored results as the command line shows them. */
#pragma once

#include "db/results/results.h"
#include "station/cli/cli.h"

/* The verdict with all that qualifies it: "fail, retest [simulated]". */
char *qc_cli_result_verdict(const QcStoredRecord *result);
/* Who, when and where, then the measurements, defects and void. */
void qc_cli_print_result(const QcStoredRecord *result);
/* One object. */
void qc_cli_write_result(const QcStoredRecord *result, QcJson *json);
