/* Currents and voltages, through whatever meters the bench has. A limit is judged only where the
 * meter's error is a tenth of it or less. All but the first call need wiring->has_meters. */
#pragma once

#include "fixtures/meter.h"
#include "tests_seq/engine/context.h"

/* The bench's rail that carries the panel's current: on a carrier, the only one. */
QcRail qc_metering_load_rail(const QcTestContext *test);
/* That rail and VDD. */
guint qc_metering_running_rails(const QcTestContext *test);
gboolean qc_metering_sense_pump(const QcTestContext *test);
/* The most by which a reading of @amperes on @rail may be wrong, in its present range. */
double qc_metering_error_a(const QcTestContext *test, QcRail rail, double amperes);
/* For a sleeping module. Power puts the range back when it needs to. */
gboolean qc_metering_use_sleep_range(QcTestContext *test, QcRail rail, GError **error)
    QC_MUST_CHECK;
gboolean qc_metering_use_running_ranges(QcTestContext *test, GError **error) QC_MUST_CHECK;

/* Averages over whole scans that last @least_s or more. The times in @request are filled in here.
 */
gboolean qc_metering_take(QcTestContext *test, QcMeterRequest request, double least_s,
                          QcReading readings[QC_RAIL_COUNT], GError **error) QC_MUST_CHECK;
/* Starts such an average, and lets later steps run meanwhile. @collect is called for this step when
 * it is due, and calls qc_metering_finish(). */
gboolean qc_metering_start(QcTestContext *test, QcMeterRequest request, double least_s,
                           gboolean (*collect)(QcTestContext *test, GError **error), GError **error)
    QC_MUST_CHECK;
gboolean qc_metering_finish(QcTestContext *test, QcReading readings[QC_RAIL_COUNT], GError **error)
    QC_MUST_CHECK;

/* Records a current of the datasheet that was read on @rail, or that the meter is too coarse. */
void qc_metering_judge(QcTestContext *test, QcFigure figure, QcRail rail, double amperes);
/* The same for a carrier's. One with no limit is left out if it is mostly the meter's error. */
void qc_metering_judge_carrier(QcTestContext *test, QcCarrierFigure figure, double amperes);
/* For a step that needs what the bench lacks: lists the @count figures that it would have judged,
 * or for a carrier's profile @of_carrier, a bit for each QcCarrierFigure. */
void qc_metering_list_unread(QcTestContext *test, const QcFigure *figures, guint count,
                             guint of_carrier);

/* Whether @amperes on VDD are at least @least_a, and stand clear of the meter's error. */
gboolean qc_metering_show_current(const QcTestContext *test, double amperes, double least_a);
/* The module draws its running current from VDD, or else the test ends in doubt. A meter too
 * coarse to tell ends nothing. */
gboolean qc_metering_require_logic_current(QcTestContext *test, double amperes, GError **error)
    QC_MUST_CHECK;
/* With every pixel lit; NAN if the profile gives no figure. */
double qc_metering_usual_panel_a(const QcTestContext *test);
/* Whether the panel current, if read, is too low for a lit panel. */
gboolean qc_metering_panel_is_idle(const QcTestContext *test);
