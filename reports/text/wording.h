/* Figures as a person reads them, in the user's language. */
#pragma once

#include "tests_seq/record/record.h"

/* Short text that needs no freeing: `qc_fixed(cpk, 2).text` lasts to the end of the statement. A
 * point stays a point in any locale, and NAN gives "-". */
typedef struct {
    char text[160];
} QcWords;

QcWords qc_words(const char *format, ...) G_GNUC_PRINTF(1, 2);
QcWords qc_fixed(double value, int decimals);
/* "98.8 %" for 0.988. Never rounds up to 100 or down to 0. */
QcWords qc_percent(double fraction);
/* "+2.3 %". */
QcWords qc_change(double before, double after);
/* "25.6 mA". */
QcWords qc_amount(double value, const char *unit);
/* "1.65 V to 3.3 V", "max 32 mA", "min 60 cd/m2" or "no limit". */
QcWords qc_limits_text(double min, double max, const char *unit);
/* "240 h" or "1 h 30 min", rounded down. */
QcWords qc_hours(double seconds);
/* "0.032" or "< 0.001". */
QcWords qc_p_value(double p);
/* "2026-03-04 14:05 +08:00"; "-" for a time of 0. */
QcWords qc_moment(gint64 time_us, int utc_offset_s);
/* The same without the offset, and without the time. */
QcWords qc_minute(gint64 time_us, int utc_offset_s);
QcWords qc_day(gint64 time_us, int utc_offset_s);
/* qc_moment() in this computer's time zone. */
QcWords qc_local_moment(gint64 time_us);
/* "Missing line" for "missing_line", in English. */
QcWords qc_plain_name(const char *key);
