#include "common/stored_time.h"

#define LARGEST_OFFSET_S (24 * 3600 - 1)

char *qc_time_format(gint64 time_us, int utc_offset_s, const char *format)
{
    g_autoptr(GTimeZone) zone =
        g_time_zone_new_offset(CLAMP(utc_offset_s, -LARGEST_OFFSET_S, LARGEST_OFFSET_S));
    g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC);
    g_autoptr(GDateTime) there = utc ? g_date_time_to_timezone(utc, zone) : NULL;
    return there ? g_date_time_format(there, format) : NULL;
}

gboolean qc_time_of_date(const char *iso_date, gint64 *time_us)
{
    g_autofree char *text = g_strconcat(iso_date ? iso_date : "", "T00:00:00Z", NULL);
    g_autoptr(GDateTime) midnight = g_date_time_new_from_iso8601(text, NULL);
    if (midnight)
        *time_us = g_date_time_to_unix(midnight) * G_USEC_PER_SEC;
    return midnight != NULL;
}
