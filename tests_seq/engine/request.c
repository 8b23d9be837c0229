/* What comes before and after a run: refusals, the record's heading, and the words for a fault. */
#include "tests_seq/engine/context.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *cause, *advice;
} causes[] = {
    { "bridge", N_("Check the fixture's USB cable, then test the module again.") },
    { "meter", N_("Test again. If it repeats, call an engineer to check the fixture's meters.") },
    { "camera", N_("Check the camera's cable and view, then test the module again.") },
    { "lid", N_("Close the lid and keep it closed, then test the module again.") },
    { "stopped", N_("Test the module again when you are ready.") },
    { "no_module",
      N_("Seat the module again and retest. If it is well seated, confirm that, and it "
         "will count as dead.") },
    { "no_light",
      N_("Check that nothing covers the camera, and retest. If its view is clear, confirm "
         "that, and the module will count as dark.") },
    { "adapter", N_("Fit the adapter board that is named, then test again.") },
    { "watchdog",
      N_("The computer fell behind. Close other programs, then test the module again.") },
    { "station", N_("Test again. If it repeats, call an engineer.") },
};

const char *qc_cause_advice(const char *cause)
{
    gsize index = 0;
    while (index + 1 < G_N_ELEMENTS(causes) && g_strcmp0(causes[index].cause, cause) != 0)
        index++;
    return _(causes[index].advice);
}

gboolean qc_cause_is_confirmable(const char *cause)
{
    return g_strcmp0(cause, "no_module") == 0 || g_strcmp0(cause, "no_light") == 0;
}

static const char *cause_of(const GError *fault)
{
    static const char *const of_error[QC_ERROR_ABORTED + 1] = {
        [QC_ERROR_BRIDGE] = "bridge", [QC_ERROR_METER] = "meter", [QC_ERROR_CAMERA] = "camera",
        [QC_ERROR_FAINT] = "camera",  [QC_ERROR_LID] = "lid",     [QC_ERROR_ABORTED] = "stopped",
    };
    static const char *const of_end[] = {
        [QC_END_NO_MODULE] = "no_module",
        [QC_END_NO_LIGHT] = "no_light",
        [QC_END_ADAPTER] = "adapter",
        [QC_END_WATCHDOG] = "watchdog",
    };
    const char *cause = fault->domain == QC_ERROR      ? of_error[fault->code]
                        : fault->domain == QC_TEST_END ? of_end[fault->code]
                                                       : NULL;
    return cause ? cause : "station";
}

void qc_record_set_fault(QcRecord *record, const GError *fault)
{
    gboolean stopped = g_error_matches(fault, QC_ERROR, QC_ERROR_ABORTED);
    record->verdict = stopped ? QC_VERDICT_ABORTED : QC_VERDICT_ERROR;
    g_free(record->cause);
    g_free(record->message);
    record->cause = g_strdup(cause_of(fault));
    record->message = g_strdup(fault->message);
}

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

gboolean qc_request_check(const QcRequest *request, const QcWiring *wiring, GError **error)
{
    const QcProfile *profile = request->profile;
    if (!(profile->buses & 1U << request->bus)) {
        g_autoptr(GString) buses = g_string_new(NULL);
        for (guint bus = 0; bus < QC_BUS_COUNT; bus++)
            if (profile->buses & 1U << bus)
                g_string_append_printf(buses, "%s%s", buses->len ? ", " : "", qc_bus_names[bus]);
        return qc_fail(error, QC_ERROR_REFUSED, _("%s has no %s bus; it has %s"), profile->id,
                       qc_bus_names[request->bus], buses->str);
    }
    if (!qc_wiring_check_bus(wiring, request->bus, error))
        return FALSE;
    for (guint i = 0; !wiring->full && request->sequence && i < request->sequence->step_count; i++)
        if (request->sequence->steps[i].corner != QC_CORNER_NOMINAL)
            return qc_fail(
                error, QC_ERROR_REFUSED,
                _("the starter bench cannot change the supply voltages, as the step %s asks"),
                request->sequence->steps[i].name);
    if (!wiring->full)
        return check_voltage(request, QC_RAIL_VDD, wiring->carrier_vdd_v, error);
    QcRail panel = request->supply == QC_SUPPLY_PUMP ? QC_RAIL_VBAT : QC_RAIL_VCC;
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
