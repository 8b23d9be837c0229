/* The process view in words: titles and warnings. */
#include "reports/stats/spc.h"

#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

/* Below this many readings Cpk is too uncertain to warn about. */
#define FEWEST_FOR_CPK 30

static void append_detail(GString *title, gboolean needed, const char *detail)
{
    if (needed)
        g_string_append_printf(title, ", %s", detail);
}

char *qc_spc_title(const QcSpc *process, const QcSeries *series)
{
    gboolean module = FALSE, supply = FALSE, step = FALSE, limits = FALSE;
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *other = ((QcSpcMeasurement *)process->measurements->pdata[i])->series;
        if (!g_str_equal(other->module, series->module))
            module = TRUE;
        else if (other == series || !g_str_equal(other->name, series->name))
            continue;
        else if (!g_str_equal(other->supply, series->supply))
            supply = TRUE;
        else if (!g_str_equal(other->step, series->step))
            step = TRUE;
        else
            limits = TRUE;
    }
    GString *title = g_string_new(qc_measurement_title(series->name).text);
    append_detail(title, module, series->module);
    append_detail(title, supply, qc_word(series->supply));
    append_detail(title, step, qc_step_name(series->step).text);
    append_detail(title, limits, qc_limits_text(series->min, series->max, series->unit).text);
    return g_string_free(title, FALSE);
}

static void warn_of_drift(GPtrArray *warnings, const QcSeries *series, const char *title)
{
    const QcControlChart *control = &series->control;
    GString *text = g_string_new("");
    g_string_printf(text, _("%s has drifted from %s to %s."), title,
                    qc_amount(control->centre, series->unit).text,
                    qc_amount(control->centre + control->shift, series->unit).text);
    if (control->units_to_limit > 0 && control->units_to_limit < 10000) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("At this rate it reaches its limit in about %s units."),
                               qc_fixed(control->units_to_limit, 0).text);
    }
    g_ptr_array_add(warnings, g_string_free(text, FALSE));
}

static void warn_of_sockets(GPtrArray *warnings, const QcSpcMeasurement *measurement,
                            const char *title)
{
    const QcSocketShare *sockets = (const QcSocketShare *)measurement->sockets->data;
    guint count = measurement->sockets->len;
    for (guint i = 0; i < count; i++) {
        if (!sockets[i].stands_out)
            continue;
        const char *others = count == 2 ? sockets[1 - i].name : _("the others");
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("%s: %s reads %s%s against %s. Check contacts and calibration."),
                            title, sockets[i].name, sockets[i].offset > 0 ? "+" : "",
                            qc_amount(sockets[i].offset, measurement->series->unit).text, others));
        if (count == 2)
            return; /* one difference, and no telling which of the two is wrong */
    }
}

GStrv qc_spc_warnings(const QcSpc *process)
{
    GPtrArray *warnings = g_ptr_array_new();
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSpcMeasurement *measurement = process->measurements->pdata[i];
        const QcSeries *series = measurement->series;
        g_autofree char *title = qc_spc_title(process, series);
        if (series->control.drifting)
            warn_of_drift(warnings, series, title);
        warn_of_sockets(warnings, measurement, title);
        if (series->capability.count >= FEWEST_FOR_CPK && series->capability.cpk < 1)
            g_ptr_array_add(
                warnings, g_strdup_printf(_("%s has a Cpk of %s: expect units outside its limits."),
                                          title, qc_fixed(series->capability.cpk, 2).text));
    }
    g_ptr_array_add(warnings, NULL);
    return (GStrv)g_ptr_array_free(warnings, FALSE);
}
