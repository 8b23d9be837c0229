/* What to test, and who watches. */
#pragma once

#include "tests_seq/profile/profile.h"
#include "tests_seq/profile/sequence.h"
#include "tests_seq/record/causes.h"

#include <gio/gio.h>

/* With no camera the operator judges a pattern; without a calibration, types a meter's reading. */
typedef struct {
    const char *text;  /* translated */
    const guint8 *lit; /* the pattern on the glass, a byte per pixel; or NULL */
    guint width, height;
    const char
        *unit; /* of the number that is wanted; with no pattern either, NULL asks yes or no */
} QcQuestion;

typedef struct {
    const char *defect_kind; /* a static string, a name of qc_defect_kinds; NULL if good or yes */
    double value;            /* NAN to leave the reading out */
} QcAnswer;

/* Called on the testing thread, which keeps the fixture's watchdog fed: never block. What is passed
 * holds for the call only. Any member may be NULL. */
typedef struct {
    /* Step @index of the sequence starts. @record has what was found so far, and no verdict. */
    void (*step)(gpointer data, guint index, const QcRecord *record);
    /* TRUE before the first rail rises; FALSE once the module is safe to remove. */
    void (*power)(gpointer data, gboolean powered);
    /* Puts a question, or withdraws it with NULL. answered() is then polled until it is TRUE. */
    void (*ask)(gpointer data, const QcQuestion *question);
    gboolean (*answered)(gpointer data, QcAnswer *answer);
    gpointer data;
} QcObserver;

typedef struct {
    const QcProfile *profile;
    const QcSequence *sequence;
    QcBusKind bus;
    QcSupply supply;
    const char *serial;
    /* After an error for which qc_cause_is_confirmable(): the operator has reseated the module or
     * checked the camera, or cleaned the glass. The same finding is then a Major defect. */
    gboolean confirmed;
    GCancellable *stop; /* may be NULL */
    QcObserver observer;
    const char *lot; /* its name, or NULL */
} QcRequest;

/* One reading of a long run. NAN where the bench cannot measure. */
typedef struct {
    double elapsed_s, idd_a, panel_a, luminance_cd_m2;
} QcSoakSample;

/* A 50 % checkerboard for @duration_s. At the start, each @interval_s and the end, the settings and
 * picture are sent again and sample() is called; it may take up to half the watchdog's time. */
typedef struct {
    double duration_s, interval_s;
    gboolean (*sample)(gpointer data, const QcSoakSample *sample, GError **error);
    gpointer data;
} QcSoak;
/* Turns a test that gave no verdict into an error, with what to do about it. */
gboolean qc_record_require_verdict(const QcRecord *record, GError **error) QC_MUST_CHECK;
