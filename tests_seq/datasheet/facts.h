/* Finds what a datasheet says outside its tables of limits: controller, glass, buses and init. */
#pragma once

#include "tests_seq/datasheet/findings.h"

/* @lines are QcSheetLine. A bus is the key "bus" in the section of its name, such as "bus i2c". */
void qc_datasheet_find_facts(const GArray *lines, GPtrArray *findings);
