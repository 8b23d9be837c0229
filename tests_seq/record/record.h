/* What one test of one unit leaves behind. Values are in SI units; NAN means none. A sentence
 * is kept in English, with a member NAME_phrase beside it: see qc_phrase_keep() and _show(). */
#pragma once

#include "common/json_writer.h"
#include "common/phrase.h"

/* The zero values are the ones that never pass. */
typedef enum { QC_VERDICT_ERROR, QC_VERDICT_ABORTED, QC_VERDICT_FAIL, QC_VERDICT_PASS } QcVerdict;
typedef enum {
    QC_OUTCOME_NOT_RUN,
    QC_OUTCOME_FAIL,
    QC_OUTCOME_PASS,
    QC_OUTCOME_RECORDED
} QcOutcome;
typedef enum { QC_DEFECT_MAJOR, QC_DEFECT_MINOR } QcDefectGrade;

/* Limits are inclusive. */
typedef struct {
    double min, typ, max;
} QcLimit;

typedef struct {
    char *name; /* the datasheet's key, such as "ibat", or "uniformity" */
    char *step;
    char *unit;
    double value, min, max;
    QcOutcome result;
    gboolean marginal; /* passed, but inside the guard band */
    gboolean typed;    /* read off another instrument by the operator */
} QcMeasurement;

typedef struct {
    char *kind_name; /* one of defect_kinds.c */
    QcDefectGrade severity;
    int x, y;                     /* from the top left of the pattern; -1 where it does not apply */
    char *detail, *detail_phrase; /* a sentence for a person, or NULL */
    double contrast;              /* its light against its surroundings: -0.4 is 40 % darker */
} QcDefect;

typedef struct {
    char *name;
    QcOutcome result;
    double start_ms, duration_ms; /* bench time */
    char *note, *note_phrase;     /* why it was not run, or NULL */
} QcStepRecord;

typedef struct {
    char *name; /* "annotated" or "luminance_map" */
    char *media_type;
    GBytes *bytes;
} QcAttachment;

typedef struct {
    char *id; /* UUID */
    char *serial, *module, *bus, *supply, *sequence;
    char *profile_text, *sequence_text; /* exactly as used */
    char *station, *operator_name, *software;
    guint socket; /* from 1 */
    gboolean simulated;
    gboolean visual_only;     /* a bench without meters; see qc_record_caveats() */
    gboolean unjudged_limits; /* as read from a store: a measurement, loaded or not, was not run */
    char *deviation; /* the parts of its recipe that it departed from: "profile, bus"; or NULL */
    gboolean unreviewed; /* no engineer had released that recipe */
    char *offline;       /* the MES gave no answer: the id of the supervisor's permit; or NULL */
    gboolean marginal;
    QcVerdict verdict;
    char *cause; /* error and aborted: a fixed word, such as "bridge" or "no_module" */
    char *message, *message_phrase;         /* the same for a person */
    char *calibration, *calibration_phrase; /* the state of the meters' and the camera's */
    gint64 time_us;                         /* start, since 1970 in UTC */
    int utc_offset_s;
    double bench_ms;
    double room_celsius, room_humidity_percent;
    gboolean room_out_of_range;
    GArray *measurements, *defects, *steps, *attachments; /* own their members' strings */
} QcRecord;

/* With a new id, this moment's time and this software's version; the verdict is "error". */
QcRecord *qc_record_new(void);
void qc_record_free(QcRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRecord, qc_record_free)

/* The pointers returned here hold until the next addition. Strings are copied. */

/* Judges @value by @limit (NULL: recorded only). A value that is not finite fails. A failure also
 * adds a Major "out_of_limit" defect. */
QcMeasurement *qc_record_measure(QcRecord *record, const char *step, const char *name,
                                 const char *unit, double value, const QcLimit *limit);
QcMeasurement *qc_record_not_run(QcRecord *record, const char *step, const char *name,
                                 const char *unit, const QcLimit *limit);
void qc_record_attach(QcRecord *record, const char *name, const char *media_type, GBytes *bytes);
/* The first of that name, or NULL. */
const QcMeasurement *qc_record_find_measurement(const QcRecord *record, const char *name);
const QcAttachment *qc_record_find_attachment(const QcRecord *record, const char *name);

GArray *qc_defects_new(void);
/* @detail is a phrase, or NULL. */
QcDefect *qc_defects_add(GArray *defects, const char *kind_name, int x, int y, const char *detail);
QcDefect *qc_defects_add_copy(GArray *defects, const QcDefect *defect);

/* The words of the JSON and the database. The parsers return FALSE for any other word. */
const char *qc_verdict_name(QcVerdict verdict);
const char *qc_outcome_name(QcOutcome result);
const char *qc_defect_grade_name(QcDefectGrade severity);
gboolean qc_verdict_parse(const char *name, QcVerdict *verdict);
gboolean qc_outcome_parse(const char *name, QcOutcome *result);

/* Writes the record's members into an object that the caller has opened. */
void qc_record_write_json(const QcRecord *record, QcJson *json);
/* Writes the member "defects". */
void qc_defects_write_json(const GArray *defects, QcJson *json);
