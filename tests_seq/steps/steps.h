/* The steps of a sequence. One that returns TRUE has run: what it found is in the record. */
#pragma once

#include "tests_seq/engine/power.h"

typedef gboolean QcStepFunc(QcTestContext *test, const QcStep *step, GError **error);

QcStepFunc qc_step_contact, qc_step_voltages, qc_step_currents, qc_step_sleep_currents;
QcStepFunc qc_step_patterns, qc_step_typed_light, qc_step_line_scan, qc_step_ram;

/* Waits for a camera check's analysis, if one is under way, and records it. */
gboolean qc_step_finish_patterns(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* For the camera, with every pixel lit. */
void qc_step_describe_live(QcTestContext *test, const char *name, QcLiveHost *host,
                           QcLiveRequest *request);
/* With every pixel lit; NAN if the profile gives no figure. */
double qc_step_usual_panel_a(const QcTestContext *test);
/* Whether the panel current, if read, is too low for a lit panel. */
gboolean qc_step_panel_is_idle(const QcTestContext *test);
