#include "db/stamp.h"

#include <stdlib.h>

QcStamp qc_stamp_now(const char *station, const char *who)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return (QcStamp){ g_strdup(station), g_strdup(who),
                      g_date_time_to_unix(now) * G_USEC_PER_SEC + g_date_time_get_microsecond(now),
                      (int)(g_date_time_get_utc_offset(now) / G_USEC_PER_SEC) };
}

QcStamp qc_stamp_copy(const QcStamp *stamp)
{
    return (QcStamp){ g_strdup(stamp->station), g_strdup(stamp->who), stamp->time_us,
                      stamp->utc_offset_s };
}

void qc_stamp_clear(QcStamp *stamp)
{
    g_free(stamp->station);
    g_free(stamp->who);
    *stamp = (QcStamp){ 0 };
}

char *qc_stamp_format(gint64 time_us, int utc_offset_s)
{
    g_autoptr(GDateTime) local =
        g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC + utc_offset_s);
    if (!local)
        return g_strdup("-");
    g_autofree char *text = g_date_time_format(local, "%Y-%m-%d %H:%M:%S");
    int minutes = abs(utc_offset_s / 60);
    return g_strdup_printf("%s %c%02d:%02d", text, utc_offset_s < 0 ? '-' : '+', minutes / 60,
                           minutes % 60);
}

void qc_stamp_write_json(const QcStamp *stamp, QcJson *json)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(stamp->time_us / G_USEC_PER_SEC);
    g_autofree char *text = time ? g_date_time_format_iso8601(time) : NULL;
    qc_json_string(json, "by", stamp->who);
    qc_json_string(json, "station", stamp->station);
    qc_json_string(json, "time", text);
    qc_json_int(json, "utc_offset_s", stamp->utc_offset_s);
}
