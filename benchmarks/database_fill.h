/* The made-up years of a station, for bench_database. Half of the units lie in one production lot,
 * and half in lots of 100 whose samples are 20 and 13. */
#pragma once

#include <glib.h>

#define FILL_PRODUCTION_LOT "line"
#define FILL_UNITS_A_LOT 200 /* with those that the production lot gets meanwhile */

/* Writes real, chained records to a new database. */
void fill_database(const char *path, guint units);

/* Counting from 0. The oldest three quarters of the lots are "PO2025-00007" and so on, and the rest
 * "PO2026-...". Each fourth starts with "深圳批次" instead of "PO", and lots 1 and 2 end in
 * "-返修x". */
char *fill_lot_name(guint number, guint units);
char *fill_serial(guint number);
