/* The envelope that every CFX message has. Each ends its line, so an array can be split unparsed.
 */
#pragma once

#include "common/json_writer.h"
#include "reports/formats/writer.h"

/* All is borrowed. */
typedef struct {
    const char *name, *id, *source;
    const char *target, *request_id; /* NULL for an event */
    gint64 time_us;
    int utc_offset_s;
} QcCfxHeader;

/* The name by which an MES knows a station. It holds the @caveats that belong to the bench. */
char *qc_cfx_handle(const char *station, QcCaveats caveats);
/* A message of this moment, which @id names. */
QcCfxHeader qc_cfx_header_now(const char *name, const char *id, const char *source);

/* The members of the body go between these two. */
void qc_cfx_begin_envelope(QcJson *json, const QcCfxHeader *header);
void qc_cfx_end_envelope(QcJson *json);

/* Writes a length of time as .NET reads it: "00:01:25.500", or "2.03:00:00" for 51 hours. */
void qc_cfx_write_duration(QcJson *json, const char *key, gint64 duration_us);
void qc_cfx_write_work_order(QcJson *json, const QcLot *lot);

typedef struct {
    QcCfxHeader header;
    const char *text; /* the whole envelope, inside what was split; it has no terminator */
    gsize size;
    gpointer parsed; /* owns the header's strings */
} QcCfxEnvelope;

/* QcCfxEnvelope for each one in @text, an envelope or an array as these functions write them; NULL
 * if it is anything else. They borrow from @text. */
GArray *qc_cfx_split(GBytes *text);
