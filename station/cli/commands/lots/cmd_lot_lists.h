/* `oledqc lot list`, `lot picks` and `lot units`. */
#pragma once

#include "station/cli/cli.h"

extern const QcCommand qc_lot_list_command, qc_lot_picks_command, qc_lot_units_command;
