/* `oledqc lot import`. */
#pragma once

#include "station/cli/cli.h"

extern const QcCommand qc_lot_import_command;
