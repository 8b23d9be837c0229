/* Finds the absolute maxima, supply ranges, currents, light and test voltages. */
#pragma once

#include "tests_seq/datasheet/findings.h"

/* @lines are QcSheetLine. */
void qc_datasheet_find_figures(const GArray *lines, GPtrArray *findings);
