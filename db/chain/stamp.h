/* Who did something, where and when. */
#pragma once

#include "common/json_writer.h"

typedef struct {
    char *station, *who; /* NULL in a stamp of something that has not happened */
    gint64 time_us;      /* since 1970 in UTC */
    int utc_offset_s;
} QcStamp;

QcStamp qc_stamp_now(const char *station, const char *who);
QcStamp qc_stamp_copy(const QcStamp *stamp);
void qc_stamp_clear(QcStamp *stamp);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcStamp, qc_stamp_clear)

/* "2026-03-04 13:05:09 +08:00": the station's own time, for a person. */
char *qc_stamp_format(gint64 time_us, int utc_offset_s);
/* Writes the members "by", "station", "time" (UTC) and "utc_offset_s" into an open object. */
void qc_stamp_write_json(const QcStamp *stamp, QcJson *json);
