/* The datasheets' power sequences. Only this file switches a rail. */
#pragma once

#include "tests_seq/engine/context.h"

/* The regulators' settings for a corner; 0 for the rail that the supply mode leaves unused. */
void qc_power_set_points(const QcProfile *profile, QcSupply supply, QcCorner corner,
                         const QcWiring *wiring, double volts[QC_RAIL_COUNT]);

/* Whether the rails are at the datasheet's test voltages, not at an end of their ranges. */
gboolean qc_power_is_nominal(const QcTestContext *test);
/* Notes that a bare module's power sequence was only commanded, on a bench without rails. */
void qc_power_note_order(QcTestContext *test);

/* From off to VDD (and an early VBAT) up, with reset held. Checks the adapter first. */
gboolean qc_power_raise_logic(QcTestContext *test, QcCorner corner, GError **error) QC_MUST_CHECK;
/* From any state to the display on and its RAM clear. */
gboolean qc_power_up(QcTestContext *test, QcCorner corner, GError **error) QC_MUST_CHECK;
/* Display and pump off; the panel rail stays. */
gboolean qc_power_sleep(QcTestContext *test, GError **error) QC_MUST_CHECK;
gboolean qc_power_drop_panel_rail(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Does nothing if the module is awake. */
gboolean qc_power_wake(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Ignores Stop and the lid, and goes on past any fault: on return the module is unpowered, by the
 * watchdog if need be, or else the test's result will say that it may not be. Does nothing if it
 * was off. */
gboolean qc_power_down(QcTestContext *test, GError **error) QC_MUST_CHECK;
