#include "db/chain/stamp.h"

#include "common/stored_time.h"

QcStamp qc_stamp_now(const char *station, const char *who)
{
    gint64 now_us = g_get_real_time();
    return (QcStamp){ g_strdup(station), g_strdup(who), now_us, qc_time_local_offset_s(now_us) };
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
    char *text = qc_time_format(time_us, utc_offset_s, "%Y-%m-%d %H:%M:%S %:z");
    return text ? text : g_strdup("-");
}

void qc_stamp_write_json(const QcStamp *stamp, QcJson *json)
{
    g_autofree char *text = qc_time_format(stamp->time_us, 0, "%Y-%m-%dT%H:%M:%SZ");
    qc_json_string(json, "by", stamp->who);
    qc_json_string(json, "station", stamp->station);
    qc_json_string(json, "time", text);
    qc_json_int(json, "utc_offset_s", stamp->utc_offset_s);
}
