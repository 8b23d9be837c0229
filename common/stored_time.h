/* Times as they are stored: microseconds since 1970 in UTC, with the station's offset beside them.
 */
#pragma once

#include <glib.h>

/* The time on the station's own clock, in a @format of g_date_time_format(). NULL outside the years
 * 1 to 9999. */
char *qc_time_format(gint64 time_us, int utc_offset_s, const char *format);
/* Midnight in UTC of "2026-04-03". FALSE for NULL or any other text. */
gboolean qc_time_of_date(const char *iso_date, gint64 *time_us);
