#include "tests_seq/profile/profile_tables.h"

#include "tests_seq/controllers/init_list.h"
#include "tests_seq/profile/limit_text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

const char *const qc_supply_names[] = { "pump", "external", NULL };

enum { PUMP = 1 << QC_SUPPLY_PUMP, EXTERNAL = 1 << QC_SUPPLY_EXTERNAL, BOTH = PUMP | EXTERNAL };

static const struct {
    const char *name, *unit;
    guint supplies;
} figures[QC_FIGURE_COUNT] = {
    { "vdd", "V", BOTH },           { "vbat", "V", PUMP },       { "vcc", "V", BOTH },
    { "idd", "A", BOTH },           { "ibat", "A", PUMP },       { "icc", "A", EXTERNAL },
    { "idd_sleep", "A", BOTH },     { "ibat_sleep", "A", PUMP }, { "icc_sleep", "A", EXTERNAL },
    { "luminance", "cd/m2", BOTH }, { "cie_x", "", BOTH },       { "cie_y", "", BOTH },
};

const char *qc_figure_name(QcFigure figure)
{
    return figures[figure].name;
}

const char *qc_figure_unit(QcFigure figure)
{
    return figures[figure].unit;
}

gboolean qc_supply_mode_warns(const QcSupplyMode *mode, const char *name, double value)
{
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++)
        if (g_str_equal(name, figures[figure].name))
            return qc_limit_is_passed(&mode->warnings[figure], value);
    return FALSE;
}

double qc_profile_absolute_max_v(const QcProfile *profile, QcFigure rail)
{
    const double maxima[] = { profile->max_vdd_v, profile->max_vbat_v, profile->max_vcc_v };
    return maxima[rail];
}

static gboolean check_maximum(const QcProfile *profile, QcIni *ini, const char *section,
                              const char *key, QcFigure rail, double volts, GError **error)
{
    double maximum = qc_profile_absolute_max_v(profile, rail);
    return !(volts > maximum) ||
           qc_ini_fail(ini, section, key, error, _("%s: %g V is past the absolute maximum of %g V"),
                       key, volts, maximum);
}

static gboolean read_figures(const QcProfile *profile, QcIni *ini, const char *section,
                             guint supplies, QcSupplyMode *mode, GError **error)
{
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++) {
        const char *name = figures[figure].name;
        QcLimit *limit = &mode->limits[figure];
        if ((figures[figure].supplies & supplies) != supplies)
            continue;
        if (!qc_profile_read_warned_limit(ini, section, name, figures[figure].unit, limit,
                                          &mode->warnings[figure], error))
            return FALSE;
        if (fmin(limit->min, fmin(limit->typ, limit->max)) < 0)
            return qc_ini_fail(ini, section, name, error, _("%s cannot be negative"), name);
        if (figure <= QC_FIGURE_VCC &&
            !check_maximum(profile, ini, section, name, figure,
                           fmax(limit->min, fmax(limit->typ, limit->max)), error))
            return FALSE;
    }
    return TRUE;
}

/* The voltage at which the current and light limits hold: test_RAIL, or else the typical one. */
static gboolean read_condition(const QcProfile *profile, QcIni *ini, const char *section,
                               QcFigure rail, const QcLimit *limit, double *volts, GError **error)
{
    g_autofree char *key = g_strconcat("test_", figures[rail].name, NULL);
    *volts = limit->typ;
    if ((isnan(*volts) && !qc_ini_require(ini, section, key, error)) ||
        !qc_ini_get_quantity(ini, section, key, "V", 1, 1000, volts, error) ||
        !check_maximum(profile, ini, section, key, rail, *volts, error))
        return FALSE;
    if (*volts < limit->min || *volts > limit->max)
        return qc_ini_fail(ini, section, key, error, _("%s is outside the range given for %s"), key,
                           figures[rail].name);
    return TRUE;
}

static gboolean read_init(QcProfile *profile, QcIni *ini, QcSupply supply, GError **error)
{
    const char *section = qc_supply_names[supply];
    QcSupplyMode *mode = &profile->modes[supply];
    if (!qc_ini_require(ini, section, "init", error))
        return FALSE;
    g_autoptr(GError) cause = NULL;
    g_autofree char *code = qc_ini_get_code(ini, section, "init", &mode->init_line);
    guint line = 1;
    QcInitList *list = mode->init_list =
        qc_init_list_read(profile->controller, code, &line, &cause);
    if (!list || !qc_init_list_fit(list, profile->panel.width, profile->panel.height,
                                   supply == QC_SUPPLY_PUMP, &cause))
        return qc_fail(error, QC_ERROR_INPUT, "%s:%u: init: %s", qc_ini_name(ini),
                       mode->init_line + (list ? 0 : line - 1), cause->message);
    mode->init = qc_init_list_bytes(list);
    mode->page_addressing = list->page_addressing;
    mode->scan_ns = list->scan_ns;
    return TRUE;
}

static gboolean read_mode(QcProfile *profile, QcIni *ini, QcSupply supply, GError **error)
{
    const char *section = qc_supply_names[supply];
    QcSupplyMode *mode = &profile->modes[supply];
    QcFigure rail = supply == QC_SUPPLY_PUMP ? QC_FIGURE_VBAT : QC_FIGURE_VCC;
    for (guint figure = 0; figure < QC_FIGURE_COUNT; figure++)
        mode->limits[figure] = mode->warnings[figure] = (QcLimit){ NAN, NAN, NAN };
    mode->iref_ohm = mode->panel_v = NAN;
    const char *adapter = qc_ini_get(ini, section, "adapter");
    mode->adapter = adapter ? g_strdup(adapter) : g_strdup_printf("%s %s", profile->id, section);
    if (!read_figures(profile, ini, "both", BOTH, mode, error) ||
        !read_condition(profile, ini, "both", QC_FIGURE_VDD, &mode->limits[QC_FIGURE_VDD],
                        &mode->vdd_v, error))
        return FALSE;
    if (!qc_ini_has(ini, section, NULL))
        return TRUE;
    return read_figures(profile, ini, section, 1U << supply, mode, error) &&
           read_condition(profile, ini, section, rail, &mode->limits[rail], &mode->panel_v,
                          error) &&
           read_init(profile, ini, supply, error) &&
           qc_ini_get_quantity(ini, section, "iref", "ohm", 1e3, 1e8, &mode->iref_ohm, error) &&
           qc_ini_get_uint(ini, section, "adapter_id", 1, 254, &mode->adapter_id, error);
}

/* A datasheet gives it as a range, such as -0.3 ~ 4 V, of which the upper end counts. */
static gboolean read_maximum(QcIni *ini, QcFigure rail, gboolean fed, double *volts, GError **error)
{
    /* No module of these controllers stands more, so a larger figure is a slip of the pen. */
    static const double ceilings_v[] = { 4, 5, 18 };
    const char *section = "absolute maximum", *key = figures[rail].name;
    QcLimit range = { NAN, NAN, NAN };
    *volts = NAN;
    if (fed && !qc_ini_require(ini, section, key, error))
        return FALSE;
    if (!qc_profile_read_limit(ini, section, key, "V", &range, NULL) || isnan(range.max))
        return qc_ini_get_quantity(ini, section, key, "V", 1, ceilings_v[rail], volts, error);
    *volts = range.max;
    return (*volts >= 1 && *volts <= ceilings_v[rail]) ||
           qc_ini_fail(ini, section, key, error, _("%s: %g V is outside the range 1 V to %g V"),
                       key, *volts, ceilings_v[rail]);
}

gboolean qc_profile_read_tables(QcProfile *profile, QcIni *ini, GError **error)
{
    gboolean pump = qc_ini_has(ini, "pump", NULL), external = qc_ini_has(ini, "external", NULL);
    if (!pump && !external)
        return qc_ini_fail(ini, "module", NULL, error,
                           _("there is no supply: add the section [pump], [external] or both"));
    return read_maximum(ini, QC_FIGURE_VDD, TRUE, &profile->max_vdd_v, error) &&
           read_maximum(ini, QC_FIGURE_VBAT, pump, &profile->max_vbat_v, error) &&
           read_maximum(ini, QC_FIGURE_VCC, external, &profile->max_vcc_v, error) &&
           read_mode(profile, ini, QC_SUPPLY_PUMP, error) &&
           read_mode(profile, ini, QC_SUPPLY_EXTERNAL, error);
}
