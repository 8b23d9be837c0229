/* Reading stored tests and cosmetic checks. */
#pragma once

#include "db/lots/lot.h"

typedef enum { QC_KIND_TEST, QC_KIND_COSMETIC } QcResultKind;
extern const char *const qc_result_kind_names[];

/* What to load beside the record's own fields and its defects. */
typedef enum {
    QC_LOAD_MEASUREMENTS = 1 << 0,
    QC_LOAD_STEPS = 1 << 1,
    QC_LOAD_ATTACHMENTS = 1 << 2,
    QC_LOAD_TEXTS = 1 << 3, /* profile_text and sequence_text */
    QC_LOAD_ALL = 0xf,
} QcLoad;

typedef struct {
    QcResultKind kind;
    /* Of a cosmetic check: verdict pass or fail, Minor defects, socket 0, no measurements. */
    QcRecord *record;
    char *findings;                /* cosmetic: "spot=0.3x0.2 ink"; "" for clean */
    char *lot_id, *lot, *supplier; /* NULL without a lot */
    gint64 entry;                  /* the order of storing in this file */
    gboolean first;                /* the unit's first standing verdict of this kind in its lot */
    gboolean retest;               /* a standing verdict came before it */
    gboolean counted;              /* first, and inside the lot's sample */
    gboolean late;                 /* stored after the lot was closed */
    gboolean drawn; /* to store: it is of the lot's sample, and either failed or has no verdict */
    char *void_id, *void_reason; /* NULL unless voided */
    QcStamp voided;
} QcStoredRecord;

void qc_stored_record_free(QcStoredRecord *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcStoredRecord, qc_stored_record_free)
/* The record's members, and "kind", "lot", "counted", "retest", "findings" and "void". */
void qc_stored_record_write_json(const QcStoredRecord *result, QcJson *json);

QcStoredRecord *qc_db_result_load(QcDb *db, const char *id, QcLoad load, GError **error);
/* QcStoredRecord: everything about one serial, oldest first. @lot_id NULL: in any lot or none. */
GPtrArray *qc_db_results_of_serial(QcDb *db, const char *serial, const char *lot_id, QcLoad load,
                                   GError **error);

/* @result is freed on return. Return FALSE, with @error set, to stop. */
typedef gboolean (*QcResultFunc)(const QcStoredRecord *result, gpointer data, GError **error);
/* Every result of the lot, of both kinds, oldest first, one in memory at a time. For counts that
 * agree with @lot's, load it and call this inside one qc_db_begin_read(). */
gboolean qc_db_lot_each_result(QcDb *db, const QcLot *lot, QcLoad load, QcResultFunc visit,
                               gpointer data, GError **error) QC_MUST_CHECK;

/* Tests of any verdict that started at or after @since_us: the socket's insertions, also under
 * the other names that this database's station has had. */
gboolean qc_db_count_tests(QcDb *db, const char *station, guint socket, gint64 since_us,
                           guint64 *count, GError **error) QC_MUST_CHECK;
