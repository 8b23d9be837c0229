/* Numbers with units, whatever the locale. */
#pragma once

#include "common/error.h"

/* Reads "150 uA", "150µA" or "0,15 mA" as a value in @unit, which is one of "A", "V", "ohm", "s"
 * (also min, h, d), "Hz", "m", "cd/m2", "degC", "%" (the value stays in percent), or "" for a bare
 * number. A missing or foreign unit is an error. The result is the double nearest to the decimal,
 * so "150 uA" equals 0.00015. "1,500" is an error, being ambiguous; "1.500" is one and a half. */
gboolean qc_quantity_parse(const char *text, const char *unit, double *value, GError **error)
    QC_MUST_CHECK;
/* "25.6 mA": four significant digits with an SI prefix where the unit takes one; "-" for NAN. */
char *qc_quantity_format(double value, const char *unit);

/* Reads a count: "1200", "1,200", "1.200", "1 200", "1'200" or "1200.00". */
gboolean qc_count_parse(const char *text, guint64 *value, GError **error) QC_MUST_CHECK;
/* The mark of a text that starts as "1.200" or "810,000 ohm" does, where it could stand for
 * decimals or for thousands; else NULL. */
const char *qc_doubtful_mark(const char *text);
