/* The camera's check of the patterns, whose analysis goes on beside later steps. */
#pragma once

#include "fixtures/lab/colorimeter.h"
#include "tests_seq/engine/context.h"
#include "tests_seq/optics/capture/live.h"

gboolean qc_light_has_camera(const QcTestContext *test);
/* For the camera, with every pixel lit. */
void qc_light_describe(QcTestContext *test, const char *name, QcLiveHost *host,
                       QcLiveRequest *request);
/* Films the patterns for the step that runs. With @second_look, a bench that has no side light asks
 * for one cleaning before a spot counts. */
gboolean qc_light_capture(QcTestContext *test, gboolean second_look, GError **error) QC_MUST_CHECK;
/* Waits for the analysis, if one is under way, and records it. */
gboolean qc_light_finish(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* For a module that has been seen lit: holds that against its current and its acknowledges. */
gboolean qc_light_accept(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* For a step that measures what an earlier one could not. */
void qc_light_drop_not_run(QcTestContext *test, QcFigure figure);
/* NULL if the station has none. */
QcColorimeter *qc_light_colorimeter(const QcTestContext *test);
