/* An endurance run as it stands, its verdict and its report. */
#pragma once

#include "db/chain/stamp.h"
#include "tests_seq/engine/request.h"
#include "tests_seq/record/caveats.h"

typedef enum {
    QC_ENDURANCE_EXPOSING,
    QC_ENDURANCE_EXPOSED, /* the time is served; the module is still in the chamber */
    QC_ENDURANCE_RECOVERING,
    QC_ENDURANCE_FINISHED,
} QcEndurancePhase;
extern const char *const qc_endurance_phase_names[];

typedef struct {
    char *name, *title, *chamber;
    char *rating; /* the datasheet's life, in words; set for a life test only */
    double duration_s, recovery_s;
    gboolean powered;
} QcEnduranceTest;

void qc_endurance_test_clear(QcEnduranceTest *test);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcEnduranceTest, qc_endurance_test_clear)

typedef struct {
    QcStamp stamp;
    double elapsed_s;
    char *text;
} QcEnduranceEvent;

typedef struct {
    char *id, *name, *module, *serial;
    gboolean simulated;
    guint32 seed; /* of the virtual unit */
    guint socket;
    QcStamp started;
    QcEnduranceTest test;
    double duration_s, interval_s; /* as planned, which may differ from the datasheet's */

    QcEndurancePhase phase;
    double elapsed_s, recovered_s;
    guint segments;  /* how often the exposure was begun or taken up again */
    GArray *samples; /* QcSoakSample, with the time since the run began */
    GArray *events;  /* QcEnduranceEvent */
    QcRecord *before, *after;

    /* On the run's clock: wall time, or on the virtual bench the sum of its segments. */
    double latest_s, exposure_began_s, recovery_began_s;
} QcEnduranceRun;

QcEnduranceRun *qc_endurance_run_new(void);
void qc_endurance_run_free(QcEnduranceRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcEnduranceRun, qc_endurance_run_free)

typedef struct {
    const char *verdict; /* "running", "pass", "fail", or "incomplete" */
    const char *reason;
    double remaining; /* of the first luminance, the lower of log and tests; NAN if not measured */
    /* How long a pixel can be lit until it gives half: by an exponential fit to the log, of whose
     * time the checkerboard lights half. NAN unless the log shows a clear decay. */
    double half_life_s;
} QcEnduranceOutcome;

/* A module fails if it fails the test afterwards or is down to half its luminance. A life test
 * forgives dimming short of that. A run that was ended early never passes. */
QcEnduranceOutcome qc_endurance_judge(const QcEnduranceRun *run);
/* Those of the test before and of the test afterwards. */
QcCaveats qc_endurance_caveats(const QcEnduranceRun *run);
/* The same measurement in the test afterwards, or NULL. */
const QcMeasurement *qc_endurance_after(const QcEnduranceRun *run, const QcMeasurement *before);

/* Writes members into an object that the caller has opened. */
void qc_endurance_write_json(const QcEnduranceRun *run, gboolean with_log, QcJson *json);
gboolean qc_endurance_write_pdf(const QcEnduranceRun *run, const char *path, GError **error)
    QC_MUST_CHECK;
