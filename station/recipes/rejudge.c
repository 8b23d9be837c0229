#include "station/recipes/rejudge.h"

#include "reports/stats/spc.h"
#include "station/records.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    const QcProfile *draft;
    const GPtrArray *history;
    QcRejudged *sum;
    /* The unit in hand. */
    gboolean passed, fails, relieved;
} Walk;

static const QcLimit *limit_of(const QcProfile *profile, const char *supply, const char *name)
{
    for (QcCarrierFigure figure = 0; profile->carrier.fitted && figure < QC_CARRIER_FIGURES;
         figure++)
        if (g_str_equal(name, qc_carrier_figure_name(figure)))
            return &profile->carrier.limits[figure];
    for (QcSupply mode = 0; mode < QC_SUPPLY_COUNT; mode++)
        for (QcFigure figure = 0; figure < QC_FIGURE_COUNT; figure++)
            if (g_str_equal(supply, qc_supply_names[mode]) &&
                g_str_equal(name, qc_figure_name(figure)))
                return &profile->modes[mode].limits[figure];
    return NULL;
}

static gboolean same_bound(double one, double other)
{
    return isnan(one) ? isnan(other) : fabs(one - other) <= 1e-9 * fabs(one);
}

static gboolean was_by_profile(const Walk *walk, const QcStatsUnit *unit,
                               const QcStatsReading *reading)
{
    for (guint i = 0; i < walk->history->len; i++) {
        const QcRevision *revision = walk->history->pdata[i];
        const QcLimit *limit = limit_of(revision->recipe->profile, unit->supply, reading->name);
        if (limit && same_bound(limit->min, reading->min) && same_bound(limit->max, reading->max))
            return TRUE;
    }
    return FALSE;
}

static void close_unit(Walk *walk)
{
    walk->sum->would_fail += walk->passed && walk->fails;
    walk->sum->would_pass += !walk->passed && !walk->fails && walk->relieved;
    walk->passed = walk->fails = walk->relieved = FALSE;
}

static gboolean on_unit(gpointer data, const QcStatsUnit *unit, GError **error)
{
    Walk *walk = data;
    close_unit(walk);
    walk->passed = unit->passed && !unit->cosmetic;
    walk->sum->units += !unit->cosmetic;
    return TRUE;
}

static void on_reading(gpointer data, const QcStatsUnit *unit, const QcStatsReading *reading)
{
    Walk *walk = data;
    const QcLimit *limit = limit_of(walk->draft, unit->supply, reading->name);
    gboolean fails = limit && isfinite(reading->value) && was_by_profile(walk, unit, reading)
                         ? reading->value < limit->min || reading->value > limit->max
                         : reading->failed;
    walk->fails |= fails;
    walk->relieved |= reading->failed && !fails;
}

static void on_defect(gpointer data, const QcStatsUnit *unit, const QcStatsDefect *defect)
{
    Walk *walk = data;
    walk->fails |= !unit->passed && !g_str_equal(defect->kind_name, "out_of_limit");
}

gboolean qc_recipe_rejudge(QcStation *station, const QcProfile *draft, const GPtrArray *history,
                           QcRejudged *rejudged, GError **error)
{
    QcStatsFilter filter = { .simulated = qc_station_shows_simulated(station),
                             .module = draft->id,
                             .last = QC_SPC_UNITS };
    Walk walk = { draft, history, rejudged };
    gboolean cut_short = FALSE;
    *rejudged = (QcRejudged){ 0 };
    if (!qc_db_stats_visit(qc_station_db(station), &filter,
                           &(QcStatsVisitor){ on_unit, on_reading, on_defect, &walk }, &cut_short,
                           error))
        return FALSE;
    close_unit(&walk);
    return TRUE;
}

char *qc_rejudged_words(const QcRejudged *rejudged)
{
    if (rejudged->units == 0)
        return NULL;
    return g_strdup_printf(_("Stored units: %u. By these limits, passes that would fail: %u; "
                             "failures that would pass: %u."),
                           rejudged->units, rejudged->would_fail, rejudged->would_pass);
}
