#include "station/plant_rules/overview.h"

#include <glib/gi18n.h>

#include "common/phrase.h"
#include "common/stored_time.h"
#include "db/lots/plant_figures.h"
#include "station/accounts/approvals.h"
#include "station/plant/plant_sync.h"
#include "station/recipes/revisions.h"

char *qc_plant_time_text(gint64 time_us)
{
    char *text =
        time_us ? qc_time_format(time_us, qc_time_local_offset_s(time_us), "%Y-%m-%d %H:%M") : NULL;
    return text ? text : g_strdup(_("never"));
}

static gint64 stale_after_us(QcStation *station)
{
    return (gint64)(qc_station_settings(station)->plant->stale_after_s * G_USEC_PER_SEC);
}

/* A time in the future was noted before the clock was set back, and says nothing of the age. */
static char *stale_warning(QcStation *station, const QcPlantStatus *status)
{
    if (qc_station_settings(station)->plant->pull == QC_PULL_NOTHING ||
        ABS(g_get_real_time() - status->level_us) <= stale_after_us(station))
        return NULL;
    g_autofree char *since = qc_plant_time_text(status->level_us);
    g_autofree char *age =
        status->level_us
            ? g_strdup_printf(_("This station's view of the plant is stale: it dates from %s."),
                              since)
            : g_strdup(_("This station's view of the plant is stale: it has never been level "
                         "with the hub."));
    return g_strjoin(" ", age, _("Lots, recipes and severities may have changed elsewhere."), NULL);
}

gboolean qc_plant_stale_warning(QcStation *station, char **warning, GError **error)
{
    g_auto(QcPlantStatus) status = { 0 };
    *warning = NULL;
    if (!qc_station_settings(station)->plant->url)
        return TRUE;
    if (!qc_plant_status(station, &status, error))
        return FALSE;
    *warning = stale_warning(station, &status);
    return TRUE;
}

static void clear_conflict(gpointer data)
{
    g_free(((QcPlantConflict *)data)->subject);
    g_free(((QcPlantConflict *)data)->text);
}

/* Takes @text. */
static QcPlantConflict *add_conflict(GArray *conflicts, const char *kind, const char *subject,
                                     char *text)
{
    QcPlantConflict conflict = { kind, g_strdup(subject) };
    conflict.text = text;
    g_array_append_val(conflicts, conflict);
    return &g_array_index(conflicts, QcPlantConflict, conflicts->len - 1);
}

static char *describe_lot_conflict(QcLotConflict conflict, const char *name)
{
    if (conflict == QC_LOTS_OVERTURNED)
        return g_strdup_printf(
            _("Lot %s was accepted, and is now rejected for what another station "
              "found. Hold its units until a supervisor decides."),
            name);
    if (conflict == QC_LOTS_OPENED_TWICE)
        return g_strdup_printf(_("Lot %s was opened at several stations, and goes on as one."),
                               name);
    return g_strdup_printf(_("Different lots have the name %s. Each station means its own."), name);
}

static gboolean add_lots(QcStation *station, QcLotConflict conflict, GArray *conflicts,
                         GError **error)
{
    static const char *const kinds[] = { "overturned", "opened_twice", "name_shared" };
    g_autoptr(GPtrArray) names = qc_db_lots_in_conflict(qc_station_db(station), conflict, error);
    for (guint i = 0; names && i < names->len; i++)
        add_conflict(conflicts, kinds[conflict], names->pdata[i],
                     describe_lot_conflict(conflict, names->pdata[i]))
            ->is_about_lot = TRUE;
    return names != NULL;
}

GArray *qc_plant_overturned(QcStation *station, GError **error)
{
    g_autoptr(GArray) conflicts = g_array_new(FALSE, FALSE, sizeof(QcPlantConflict));
    g_array_set_clear_func(conflicts, clear_conflict);
    return add_lots(station, QC_LOTS_OVERTURNED, conflicts, error) ? g_steal_pointer(&conflicts)
                                                                   : NULL;
}

static gboolean add_same_revision(QcStation *station, const char *module, GArray *conflicts,
                                  GError **error)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(station, module, error);
    const QcRevision *in_force = history ? qc_recipe_in_force(history) : NULL;
    for (guint i = 0; in_force && history->pdata[i] != in_force; i++) {
        const QcRevision *other = history->pdata[i];
        if (other->number == in_force->number && !other->withdrawn.who)
            add_conflict(conflicts, "same_revision", module,
                         g_strdup_printf(
                             _("Revision %u of %s was released at %s and, later, at %s. "
                               "The later holds; a new release settles it."),
                             other->number, module, other->made.station, in_force->made.station));
    }
    return history != NULL;
}

static void add_shared_names(const GPtrArray *rows, GArray *conflicts)
{
    g_autoptr(GPtrArray) names = qc_plant_shared_names(rows);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *fault = qc_plant_shared_name_text(names->pdata[i]);
        add_conflict(conflicts, "same_station_name", names->pdata[i],
                     g_strjoin(": ", fault, qc_plant_shared_name_remedy(), NULL));
    }
}

static GArray *find_conflicts(QcStation *station, const GPtrArray *rows, GError **error)
{
    g_autoptr(GArray) conflicts = qc_plant_overturned(station, error);
    if (!conflicts || !add_lots(station, QC_LOTS_OPENED_TWICE, conflicts, error) ||
        !add_lots(station, QC_LOTS_NAME_SHARED, conflicts, error))
        return NULL;
    add_shared_names(rows, conflicts);
    g_auto(GStrv) modules = qc_recipe_modules(station, error);
    for (char **module = modules; module && *module; module++) {
        if (!add_same_revision(station, *module, conflicts, error))
            return NULL;
    }
    g_autoptr(GPtrArray) held = modules ? qc_approvals_waiting(station, error) : NULL;
    if (held && held->len > 0)
        add_conflict(conflicts, "held", "",
                     g_strdup_printf(_("Held records: %u. They have no effect until they are "
                                       "approved, or their station is trusted."),
                                     held->len));
    return held ? g_steal_pointer(&conflicts) : NULL;
}

static void clear_figures(gpointer data)
{
    g_free(((QcStationFigures *)data)->blocks);
}

static char *join_blocks(GStrv phrases)
{
    GString *all = g_string_new(NULL);
    for (; *phrases; phrases++) {
        g_autofree char *text = qc_phrase_text(*phrases);
        g_string_append_printf(all, "%s%s", all->len ? "; " : "", text);
    }
    return g_string_free(all, FALSE);
}

/* Contacts go by the hub's clock, so each is held against the latest of them. */
static GArray *read_figures(QcStation *station, const GPtrArray *rows, GError **error)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(QcStationFigures));
    g_array_set_clear_func(all, clear_figures);
    gint64 latest_us = qc_plant_latest_contact_us(rows);
    for (guint i = 0; i < rows->len; i++) {
        const QcPlantStation *row = rows->pdata[i];
        QcStationFigures figures = { row, .silent = latest_us - row->contact_us >
                                                    stale_after_us(station) };
        if (!qc_db_station_yield(qc_station_db(station), row->name, row->simulated, QC_YIELD_TESTS,
                                 &figures.tested, &figures.passed, error))
            return NULL;
        figures.blocks = join_blocks(row->blocks);
        g_array_append_val(all, figures);
    }
    return g_steal_pointer(&all);
}

QcPlantOverview *qc_plant_overview(QcStation *station, GError **error)
{
    g_autoptr(QcPlantOverview) overview = g_new0(QcPlantOverview, 1);
    if (!qc_plant_status(station, &overview->status, error))
        return NULL;
    overview->stale = stale_warning(station, &overview->status);
    overview->rows = qc_plant_stations(station, error);
    overview->stations = overview->rows ? read_figures(station, overview->rows, error) : NULL;
    overview->conflicts =
        overview->stations ? find_conflicts(station, overview->rows, error) : NULL;
    overview->rosters = overview->conflicts ? qc_plant_rosters(station, error) : NULL;
    return overview->rosters ? g_steal_pointer(&overview) : NULL;
}

void qc_plant_overview_free(QcPlantOverview *overview)
{
    if (!overview)
        return;
    qc_plant_status_clear(&overview->status);
    g_free(overview->stale);
    g_clear_pointer(&overview->stations, g_array_unref);
    g_clear_pointer(&overview->conflicts, g_array_unref);
    g_clear_pointer(&overview->rosters, g_ptr_array_unref);
    g_clear_pointer(&overview->rows, g_ptr_array_unref);
    g_free(overview);
}

char *qc_station_yield_text(const QcStationFigures *figures)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (figures->tested == 0)
        return g_strdup("-");
    g_ascii_formatd(digits, sizeof digits, "%.1f", 100.0 * figures->passed / figures->tested);
    return g_strdup_printf(_("%s %% of %u"), digits, figures->tested);
}

const char *qc_roster_standing(const QcRoster *roster)
{
    if (roster->is_own)
        return _("this station");
    if (!roster->trusted)
        return _("not trusted");
    return roster->mutual ? _("trusted, and trusts this station")
                          : _("trusted, but does not trust this station yet");
}
