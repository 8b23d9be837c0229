/* The side-lit picture of the unlit glass, taken while power-up waits for the rails anyway. The
 * lamp is on at no other time, as light on the controller would add to the currents that are read.
 */
#pragma once

#include "tests_seq/engine/context.h"

/* Switches the lamp on, if this test has a use for the picture and lacks it. */
gboolean qc_side_light_begin(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* If the lamp is on, waits for the picture, and switches the lamp off whatever came of that. */
gboolean qc_side_light_end(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Switches the lamp off after a power-up that failed. */
void qc_side_light_abandon(QcTestContext *test);
