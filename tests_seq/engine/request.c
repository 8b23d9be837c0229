/* What comes before and after a run: refusals, and the record's heading. */
#include "tests_seq/engine/runner.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean check_voltage(const QcRequest *request, QcRail rail, double volts, GError **error)
{
    const QcProfile *profile = request->profile;
    const QcLimit *range = &profile->modes[request->supply].limits[QC_FIGURE_VDD + rail];
    double maximum_v = qc_profile_absolute_max_v(profile, QC_FIGURE_VDD + rail);
    if (volts > maximum_v)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("the station file sets %s to %g V, past the absolute maximum of %g V for %s"),
            qc_rail_names[rail], volts, maximum_v, profile->id);
    if (volts < range->min || volts > range->max ||
        (rail == QC_RAIL_VDD && volts < profile->least_vdd_v))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the station file sets %s to %g V, outside the operating range of %s"),
                       qc_rail_names[rail], volts, profile->id);
    return TRUE;
}

static QcRail panel_rail(const QcRequest *request)
{
    return request->supply == QC_SUPPLY_PUMP ? QC_RAIL_VBAT : QC_RAIL_VCC;
}

/* @rail is the module's, and @fed_by the bench's. */
static gboolean check_trip(const QcRequest *request, const QcWiring *wiring, QcRail rail,
                           QcRail fed_by, GError **error)
{
    const QcLimit *limit = &request->profile->modes[request->supply].limits[QC_FIGURE_IDD + rail];
    double most_a = fmax(limit->typ, limit->max), trip_a = wiring->rail_trip_a[fed_by];
    return !(most_a > trip_a) ||
           qc_fail(
               error, QC_ERROR_REFUSED,
               _("%s may draw %g mA on %s, and this bench takes more than %g mA for a short: "
                 "raise the trips under [rails] in the station file, if the bench can carry it"),
               request->profile->id, most_a * 1e3, qc_rail_names[rail], trip_a * 1e3);
}

/* A good module that draws more than a trip allows would fail as a short. */
static gboolean check_trips(const QcRequest *request, const QcWiring *wiring, GError **error)
{
    const QcProfile *profile = request->profile;
    QcRail panel = panel_rail(request);
    if (!wiring->has_meters)
        return TRUE;
    if (!profile->carrier.fitted)
        return check_trip(request, wiring, QC_RAIL_VDD, QC_RAIL_VDD, error) &&
               check_trip(request, wiring, panel, wiring->has_rails ? panel : QC_RAIL_VDD, error);
    double lit_a = profile->carrier.limits[QC_CARRIER_LIT].max;
    return !(lit_a > wiring->rail_trip_a[QC_RAIL_VDD]) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("%s may draw %g mA, and this bench takes more than %g mA for a short: "
                     "lower the contrast and lit_current in its profile"),
                   profile->id, lit_a * 1e3, wiring->rail_trip_a[QC_RAIL_VDD] * 1e3);
}

gboolean qc_request_check(const QcRequest *request, const QcWiring *wiring, GError **error)
{
    const QcProfile *profile = request->profile;
    if (profile->carrier.fitted && wiring->has_rails)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("%s is a carrier board, and the %s bench takes bare modules: use the kit "
                         "or the starter bench"),
                       profile->id, wiring->kind->name);
    if (!qc_profile_check_use(profile, request->bus, request->supply, error) ||
        !qc_wiring_check_bus(wiring, request->bus, error))
        return FALSE;
    for (guint i = 0; !wiring->has_rails && request->sequence && i < request->sequence->step_count;
         i++)
        if (request->sequence->steps[i].corner != QC_CORNER_NOMINAL)
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("the %s bench cannot change the supply voltages, as the step %s asks"),
                           wiring->kind->name, request->sequence->steps[i].name);
    if (!check_trips(request, wiring, error))
        return FALSE;
    if (!wiring->has_rails)
        return check_voltage(request, QC_RAIL_VDD, wiring->carrier_vdd_v, error);
    QcRail panel = panel_rail(request);
    return check_voltage(request, QC_RAIL_VDD, wiring->rail_override_v[QC_RAIL_VDD], error) &&
           check_voltage(request, panel, wiring->rail_override_v[panel], error);
}

QcRecord *qc_request_new_record(const QcRequest *request)
{
    QcRecord *record = qc_record_new();
    record->serial = g_strdup(request->serial);
    record->module = g_strdup(request->profile->id);
    record->profile_text = g_strdup(request->profile->text);
    record->bus = g_strdup(qc_bus_names[request->bus]);
    record->supply = g_strdup(qc_supply_names[request->supply]);
    if (request->sequence) {
        record->sequence = g_strdup(request->sequence->name);
        record->sequence_text = g_strdup(request->sequence->text);
    }
    return record;
}

gboolean qc_record_require_verdict(const QcRecord *record, GError **error)
{
    if (record->verdict == QC_VERDICT_PASS || record->verdict == QC_VERDICT_FAIL)
        return TRUE;
    return qc_fail(error,
                   record->verdict == QC_VERDICT_ABORTED ? QC_ERROR_ABORTED : QC_ERROR_STATION,
                   "%s. %s", record->message, qc_cause_advice(record->cause));
}
