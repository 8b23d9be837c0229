/* Steps that need the operator's hands. */
#pragma once

#include "station/cli/cli.h"

/* Tells the operator what to do, and on a real bench waits for Enter. FALSE if the operator would
 * rather leave off: "q", the end of input, or a signal. */
gboolean qc_cli_prompt_operator(QcCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);
