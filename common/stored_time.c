#include "common/stored_time.h"

#include <time.h>

#define LARGEST_OFFSET_S (24 * 3600 - 1)

int qc_time_local_offset_s(gint64 time_us)
{
    time_t seconds = time_us / G_USEC_PER_SEC;
    struct tm local;
    return localtime_r(&seconds, &local) ? (int)local.tm_gmtoff : 0;
}

/* No GTimeZone is made, as GLib keeps those in one locked cache for all threads. */
char *qc_time_format(gint64 time_us, int utc_offset_s, const char *format)
{
    int offset_s = CLAMP(utc_offset_s, -LARGEST_OFFSET_S, LARGEST_OFFSET_S);
    g_autoptr(GDateTime) there = g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC + offset_s);
    if (!there)
        return NULL;
    g_autofree char *offset = g_strdup_printf("%c%02d:%02d", offset_s < 0 ? '-' : '+',
                                              ABS(offset_s) / 3600, ABS(offset_s) / 60 % 60);
    g_autoptr(GString) filled = g_string_new(format);
    g_string_replace(filled, "%:z", offset, 0);
    return g_date_time_format(there, filled->str);
}

char *qc_time_local_day(gint64 time_us)
{
    char *day = qc_time_format(time_us, qc_time_local_offset_s(time_us), "%F");
    return day ? day : g_strdup("-");
}

gboolean qc_time_of_date(const char *iso_date, gint64 *time_us)
{
    g_autofree char *text = g_strconcat(iso_date ? iso_date : "", "T00:00:00Z", NULL);
    g_autoptr(GDateTime) midnight = g_date_time_new_from_iso8601(text, NULL);
    if (midnight)
        *time_us = g_date_time_to_unix(midnight) * G_USEC_PER_SEC;
    return midnight != NULL;
}
