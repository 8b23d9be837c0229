/* Times as they are stored: microseconds since 1970 in UTC, and the station's offset. */
#pragma once

#include <glib.h>

/* This station's offset from UTC at @time_us. */
int qc_time_local_offset_s(gint64 time_us);
/* The time on the station's own clock, in a @format of g_date_time_format(), whose offset is "%:z".
 * NULL outside the years 1 to 9999. */
char *qc_time_format(gint64 time_us, int utc_offset_s, const char *format);
/* "2026-04-03" on this station's clock, or "-" outside those years. */
char *qc_time_local_day(gint64 time_us);
/* Midnight in UTC of "2026-04-03". FALSE for NULL or any other text. */
gboolean qc_time_of_date(const char *iso_date, gint64 *time_us);
