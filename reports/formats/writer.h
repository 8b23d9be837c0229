/* What the data formats are asked to write, where it goes, and the helpers that they share. The
 * same writers make a lot's file and the messages for the MES. */
#pragma once

#include <gio/gio.h>

#include "common/files/output_file.h"
#include "db/results/results.h"

typedef enum {
    QC_TOPIC_UNIT,
    QC_TOPIC_COSMETIC,
    QC_TOPIC_LOT,
    QC_TOPIC_DISPOSITION, /* B2MML only: the verdict on the lot as material */
    QC_TOPIC_VOID,
    QC_TOPIC_DECISION,
} QcTopic;

extern const char *const qc_topic_names[];

/* All is borrowed. */
typedef struct {
    QcDb *db;
    QcTopic topic;
    const char *id;               /* a UUID; of a message, its key */
    gboolean is_message;          /* for the MES; otherwise a file */
    gboolean for_broker;          /* CFX: a test comes with the station's recipe and state */
    QcStamp stamp;                /* of the event, or of the export */
    const QcLot *lot;             /* NULL for a unit that has none */
    const QcStoredRecord *result; /* of a unit, a cosmetic check or a void */
    gboolean with_results;        /* a lot's report holds its results */
} QcDataReport;

gboolean qc_data_report_is_simulated(const QcDataReport *report);
QcCaveats qc_data_report_caveats(const QcDataReport *report);

typedef struct {
    GString *text;
    QcOutputFile *file; /* NULL: all stays in the text */
    GCancellable *stop; /* may be NULL */
} QcSink;

/* Call between results: moves a full buffer to the file, and fails once the export is stopped. */
gboolean qc_sink_drain(QcSink *sink, GError **error) QC_MUST_CHECK;

typedef gboolean (*QcReportWriter)(const QcDataReport *report, QcSink *sink, GError **error);

gboolean qc_native_json_write(const QcDataReport *report, QcSink *sink, GError **error);
gboolean qc_b2mml_write(const QcDataReport *report, QcSink *sink, GError **error);
gboolean qc_cfx_write(const QcDataReport *report, QcSink *sink, GError **error);
/* These two write whole lots only. */
gboolean qc_csv_write(const QcDataReport *report, QcSink *sink, GError **error);
gboolean qc_xlsx_write(const QcDataReport *report, QcSink *sink, GError **error);

/* Short text that needs no freeing. */
typedef struct {
    char text[40];
} QcToken;

/* "2026-03-04T13:05:09.120+08:00", or "...Z" for an offset of 0. */
QcToken qc_iso_time(gint64 time_us, int utc_offset_s);
/* A UUID of version 5, the same for the same @id and @purpose. */
QcToken qc_derived_id(const char *id, const char *purpose);

/* @text for use inside a file name: letters and digits of any script stay, and the rest become %XX.
 * Long text is cut and ends in a digest, so different texts keep different names. */
char *qc_file_name_part(const char *text);

#define QC_SIMULATED_WARNING "SIMULATED: from the virtual bench, not from real modules"

/* Appends them in English, after a semicolon if @out holds something. */
void qc_append_caveats(GString *out, QcCaveats caveats);

/* Appends the names of the steps and measurements that were not run, each once, with commas. */
void qc_append_not_run(GString *out, const QcRecord *record);
/* Appends "order PO-7; date_code 2614", as far as @lot has them. @lot may be NULL. */
void qc_append_references(GString *out, const QcLot *lot);
/* Appends whether it is void, a retest, late, marginal, or from a room out of range. */
void qc_append_history(GString *out, const QcStoredRecord *result);
/* Appends all that must be read with the verdict: caveats, checks not run and history. */
void qc_append_remarks(GString *out, const QcStoredRecord *result);
/* Sets @steps (of guint) to the index of each measurement's step, or the number of steps for one
 * whose step is not in the record. */
void qc_find_measurement_steps(const QcRecord *record, GArray *steps);
