#pragma once

#include "station/cli/cli.h"

extern const QcCommand qc_lot_open_command, qc_lot_correct_command, qc_lot_cancel_command;
