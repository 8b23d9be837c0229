#include "station/plant/plant_sync.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "common/files/lock_file.h"
#include "db/plant/hub.h"
#include "station/db_admin.h"
#include "station/plant/own_row.h"
#include "station/plant_rules/settle.h"
#include "station/recipes/settings_pin.h"

typedef struct {
    QcStation *station;
    const QcPlantOptions *options;
    const QcPlantSettings *settings;
    QcPlantResult *result;
    QcExchange exchange;
    gint64 surveyed_us; /* 0 until the hub's chains are known */
    GPtrArray *stations;
    int lock;
} Sync;

static void sync_clear(Sync *sync)
{
    qc_hub_free(sync->exchange.hub);
    g_clear_pointer(&sync->exchange.chains, g_ptr_array_unref);
    g_clear_pointer(&sync->stations, g_ptr_array_unref);
    if (sync->lock >= 0)
        close(sync->lock);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sync, sync_clear)

void qc_plant_result_clear(QcPlantResult *result)
{
    g_clear_pointer(&result->refusals, g_ptr_array_unref);
}

/* A timer needs no account. But another hub would bring records that decide verdicts here. */
static gboolean check_is_pinned(const Sync *sync, GError **error)
{
    const QcPlantSettings *configured = qc_station_settings(sync->station)->plant;
    g_autoptr(GArray) differences = qc_settings_differences(sync->station, error);
    if (!differences)
        return FALSE;
    gboolean departs = g_strcmp0(sync->settings->url, configured->url) != 0 ||
                       sync->settings->allow_simulated != configured->allow_simulated;
    for (guint i = 0; i < differences->len; i++)
        departs |= g_str_has_prefix(g_array_index(differences, QcDifference, i).key, "plant.");
    if (!departs || qc_station_allows(sync->station, QC_MAY_MANAGE, error))
        return TRUE;
    g_prefix_error(error, "%s", _("the settings of [plant] are not the released ones: "));
    return FALSE;
}

static gboolean take_turn(Sync *sync, GError **error)
{
    sync->lock = qc_lock_file_open(qc_station_path(sync->station), "-plant", error);
    return sync->lock >= 0 &&
           (qc_lock_file_take(sync->lock, 3 * sync->settings->timeout_s, sync->options->stop) ||
            qc_fail(error, QC_ERROR_ABORTED,
                    _("another program is exchanging this database's records with the hub")));
}

static gboolean merge(QcExchange *exchange, const GPtrArray *records, const char *const *texts,
                      guint64 *added, GError **error)
{
    return qc_admin_merge_records(((Sync *)exchange->data)->station, records, texts, added, error);
}

static void count_batch(QcExchange *exchange)
{
    Sync *sync = exchange->data;
    sync->result->pushed = exchange->pushed;
    sync->result->pulled = exchange->pulled;
    if (sync->options->progress)
        sync->options->progress(sync->result, sync->options->data);
}

static gboolean connect_and_survey(Sync *sync, GError **error)
{
    QcExchange *exchange = &sync->exchange;
    g_autofree char *key = qc_db_plant_key(exchange->db, qc_station_settings(sync->station)->name);
    g_autofree char *session_name = g_strconcat("oledqc ", key, NULL);
    exchange->hub = qc_plant_connect(sync->settings, session_name, sync->options->stop, error);
    if (!exchange->hub || !qc_hub_prepare(exchange->hub, error))
        return FALSE;
    gint64 now_us = g_get_real_time();
    exchange->chains = qc_db_plant_chains(exchange->db, sync->settings->shown_url, error);
    if (!exchange->chains || !qc_hub_survey(exchange, error))
        return FALSE;
    sync->surveyed_us = now_us;
    return TRUE;
}

/* What arrives can make this station write records of its own, which go at once. */
static gboolean exchange_all(Sync *sync, GError **error)
{
    QcExchange *exchange = &sync->exchange;
    if (!connect_and_survey(sync, error) || !qc_plant_join(sync->station, error) ||
        !qc_hub_push(exchange, error) || !qc_hub_pull(exchange, error) ||
        !qc_plant_settle(sync->station, error) ||
        !qc_db_plant_measure(exchange->db, exchange->chains, error) ||
        !qc_hub_push(exchange, error))
        return FALSE;
    g_autoptr(QcPlantStation) own = qc_plant_own_row(sync->station, error);
    sync->stations = own ? qc_hub_meet(exchange->hub, own, error) : NULL;
    return sync->stations != NULL;
}

/* Fills in the result, and stores it if the hub is the station's own. */
static gboolean conclude(Sync *sync, const GError *failure, GError **error)
{
    const GPtrArray *chains = sync->surveyed_us ? sync->exchange.chains : NULL;
    gboolean pulled_all = !failure, pushed_all = !failure;
    g_autofree char *problem = failure ? qc_error_phrase(failure) : NULL;
    for (guint i = 0; chains && i < chains->len; i++) {
        const QcPlantChain *chain = chains->pdata[i];
        pulled_all &= chain->here >= chain->wanted;
        pushed_all &= chain->at_hub >= chain->here && !chain->refusal;
        if (chain->refusal)
            g_ptr_array_add(sync->result->refusals, qc_hub_first_line(chain->refusal->message));
        if (chain->refusal && !problem)
            problem = qc_error_phrase(chain->refusal);
    }
    sync->result->level = pulled_all && pushed_all;
    sync->result->held_back = chains ? qc_plant_chains_held_back(chains) : 0;
    const char *address = qc_station_settings(sync->station)->plant->shown_url;
    gboolean sees_plant = pulled_all && sync->settings->pull != QC_PULL_NOTHING;
    QcPlantNote note = { address, chains, sync->stations, sees_plant ? sync->surveyed_us : 0,
                         problem };
    return g_strcmp0(address, sync->settings->shown_url) != 0 || !address ||
           qc_db_plant_note(sync->exchange.db, &note, error);
}

gboolean qc_plant_sync(QcStation *station, const QcPlantOptions *options, QcPlantResult *result,
                       GError **error)
{
    static const QcPlantOptions usual = { 0 };
    g_autoptr(GError) failure = NULL;
    g_auto(Sync) sync = { station, options ?: &usual, .result = result, .lock = -1 };
    sync.settings = sync.options->settings ?: qc_station_settings(station)->plant;
    sync.exchange = (QcExchange){ .db = qc_station_db(station),
                                  .allow_simulated = sync.settings->allow_simulated,
                                  .pull = sync.settings->pull,
                                  .merge = merge,
                                  .after_batch = count_batch,
                                  .data = &sync };
    *result = (QcPlantResult){ .refusals = g_ptr_array_new_with_free_func(g_free) };
    if (!take_turn(&sync, error))
        return FALSE;
    if (check_is_pinned(&sync, &failure) && exchange_all(&sync, &failure))
        return conclude(&sync, NULL, error);
    conclude(&sync, failure, NULL);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean qc_plant_status(QcStation *station, QcPlantStatus *status, GError **error)
{
    return qc_db_plant_status(qc_station_db(station),
                              qc_station_settings(station)->plant->shown_url, status, error);
}

GPtrArray *qc_plant_stations(QcStation *station, GError **error)
{
    return qc_db_plant_stations(qc_station_db(station), error);
}

/* A database that was moved leaves its old row behind, so only those of the last day count. */
GPtrArray *qc_plant_shared_names(const GPtrArray *stations)
{
    GPtrArray *names = g_ptr_array_new();
    gint64 since_us = qc_plant_latest_contact_us(stations) - G_TIME_SPAN_DAY;
    const QcPlantStation *last[2] = { NULL }; /* real and simulated records never mix */
    for (guint i = 0; i < stations->len; i++) {
        const QcPlantStation *each = stations->pdata[i], **before = &last[!!each->simulated];
        if (each->contact_us < since_us)
            continue;
        if (*before && g_str_equal((*before)->name, each->name) &&
            !g_ptr_array_find_with_equal_func(names, each->name, g_str_equal, NULL))
            g_ptr_array_add(names, each->name);
        *before = each;
    }
    return names;
}

char *qc_plant_shared_name_text(const char *name)
{
    return g_strdup_printf(_("Several stations are named %s, so they show one yield and can free "
                             "each other's blocked sockets"),
                           name);
}

const char *qc_plant_shared_name_remedy(void)
{
    return _("give each its own name under [station]");
}
