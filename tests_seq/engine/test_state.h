/* The part of a test that is the engine's own. No step includes this. */
#pragma once

#include "tests_seq/engine/context.h"
#include "tests_seq/engine/runner.h"

typedef enum { QC_POWER_OFF, QC_POWER_IN_RESET, QC_POWER_AWAKE, QC_POWER_ASLEEP } QcPower;

typedef struct QcTestState {
    const QcRig *rig;
    QcFixture *fixture;
    QcClock *clock;
    QcPowerSupply *supply; /* NULL where the bench has none */
    QcMeters *meters;      /* likewise */

    QcPower power;
    QcCorner corner;
    gboolean rail_on[QC_RAIL_COUNT];
    QcRange ranges[QC_RAIL_COUNT];
    QcFixtureInputs inputs; /* as last read; a trip stays set until power-down */
    gint64 start_ns, poll_ns, polled_ns;
    gint64 reset_ends_ns, lit_ns, pump_off_ns, panel_off_ns; /* 0: not in this power cycle */
    gint64 all_on_ns;                                        /* 0: something else is showing */
    gboolean inverted; /* the glass shows the opposite of the RAM */
    gboolean never_acknowledged;
    GError *unsafe; /* why the module may still be powered; whoever ends the test takes it */

    guint step; /* the index of the one that runs, or whose work is being collected */
    guint attributed_defects;
    /* Work that goes on beside later steps. */
    QcMeterRequest reading;
    gint64 reading_ready_ns;
    gboolean (*collect_reading)(QcTestContext *test, GError **error);
    guint reading_step;
    QcLive *live;
    guint live_step;
    gboolean wants_glass; /* a step will look at the side-lit picture */
    gint64 side_lit_ns;   /* since when the side light has been on, or 0 */
    QcImage *glass;       /* whoever ends the test frees it */
} QcTestState;

/* @state must outlive @test. */
void qc_context_init(QcTestContext *test, QcTestState *state, const QcRig *rig,
                     const QcRequest *request, QcRecord *record);
gboolean qc_context_limits_hold(const QcTestContext *test);
/* Fails the step if defects came since the last call, and drops those that repeat older ones. */
void qc_context_attribute_defects(QcTestContext *test);
/* Runs @collect on behalf of the earlier step @step, whose note says why it is unfinished. */
gboolean qc_context_collect(QcTestContext *test, guint step,
                            gboolean (*collect)(QcTestContext *test, GError **error),
                            GError **error) QC_MUST_CHECK;
