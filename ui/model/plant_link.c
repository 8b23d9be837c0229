#include "ui/model/plant_link.h"

#include "station/plant/plant_sync.h"
#include "station/plant_rules/overview.h"
#include "ui/model/session.h"

/* What is stored here goes out soon, with whatever else is stored meanwhile. */
#define AFTER_STORING_MS 1000

static struct {
    QcWorker *worker;
    GCancellable *stop;
    QcSettings *settings; /* of the last sync that was started */
    guint timer;
    gboolean busy, soon, failing;
    gboolean telling; /* the change of records being announced is the sync's own */
    char *stale;
    GHashTable *announced; /* the names of overturned lots */
} hub;

typedef struct {
    GCancellable *stop; /* NULL to look only at what the last sync left */
    gboolean pulled, failed;
    char *stale;
    GArray *overturned;
} Round;

static void round_free(gpointer data)
{
    Round *round = data;
    g_clear_object(&round->stop);
    g_clear_pointer(&round->overturned, g_array_unref);
    g_free(round->stale);
    g_free(round);
}

/* Why a sync failed is noted in the database. Whoever happens to be signed in has not agreed to a
 * hub other than the released one, so it runs under no name. */
static gboolean run_round(QcStation *station, gpointer data, GError **error)
{
    Round *round = data;
    g_auto(QcPlantResult) result = { 0 };
    qc_station_sign_out(station);
    round->failed =
        round->stop && !qc_plant_sync(station, &(QcPlantOptions){ round->stop }, &result, NULL);
    round->pulled = result.pulled > 0;
    if ((round->pulled || !round->stop) &&
        !(round->overturned = qc_plant_overturned(station, error)))
        return FALSE;
    return qc_plant_stale_warning(station, &round->stale, error);
}

static gboolean on_timer(gpointer unused)
{
    hub.timer = 0;
    qc_plant_link_sync_now();
    return G_SOURCE_REMOVE;
}

static void sync_after(guint milliseconds)
{
    g_clear_handle_id(&hub.timer, g_source_remove);
    hub.timer = g_timeout_add(milliseconds, on_timer, NULL);
}

static void announce_overturned(const GArray *conflicts)
{
    for (guint i = 0; conflicts && i < conflicts->len; i++) {
        const QcPlantConflict *conflict = &g_array_index(conflicts, QcPlantConflict, i);
        if (g_hash_table_add(hub.announced, g_strdup(conflict->subject)))
            qc_session_notice("%s", conflict->text);
    }
}

static void round_done(gpointer owner, gpointer data, const GError *error)
{
    Round *round = data;
    if (!hub.worker)
        return;
    if (!error) {
        g_free(hub.stale);
        hub.stale = g_steal_pointer(&round->stale);
    }
    announce_overturned(round->overturned);
    hub.busy = FALSE;
    hub.failing = round->failed;
    sync_after(hub.soon || !round->stop ? 0 : (guint)(1000 * hub.settings->plant->interval_s));
    hub.telling = TRUE;
    if (round->pulled)
        qc_session_records_changed();
    hub.telling = FALSE;
    g_signal_emit_by_name(qc_session_get(), "plant-changed");
}

static void start_round(gboolean syncs)
{
    g_clear_handle_id(&hub.timer, g_source_remove);
    hub.soon = hub.busy;
    if (hub.busy || !hub.settings->plant->url)
        return;
    Round *round = g_new0(Round, 1);
    round->stop = syncs ? g_object_ref(hub.stop) : NULL;
    hub.busy = TRUE;
    hub.worker = hub.worker ? hub.worker : qc_worker_new(qc_session_pool(), FALSE);
    qc_worker_run(hub.worker, (QcJob){ run_round, round_done, NULL, round, round_free });
}

void qc_plant_link_sync_now(void)
{
    start_round(TRUE);
}

/* A hub that is down is tried only at the usual interval. */
static void on_records_changed(void)
{
    if (!hub.worker || hub.telling || hub.failing || hub.soon)
        return;
    hub.soon = TRUE;
    if (!hub.busy)
        sync_after(AFTER_STORING_MS);
}

static void follow_settings(void)
{
    if (hub.settings == qc_session_settings())
        return;
    g_clear_pointer(&hub.settings, qc_settings_unref);
    hub.settings = qc_settings_ref(qc_session_settings());
    g_cancellable_cancel(hub.stop);
    g_clear_object(&hub.stop);
    hub.stop = g_cancellable_new();
    g_clear_pointer(&hub.stale, g_free);
    start_round(FALSE);
    g_signal_emit_by_name(qc_session_get(), "plant-changed");
}

void qc_plant_link_start(void)
{
    hub.announced = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_signal_connect(qc_session_get(), "changed", follow_settings, NULL);
    g_signal_connect(qc_session_get(), "records-changed", on_records_changed, NULL);
    follow_settings();
}

void qc_plant_link_end(void)
{
    g_cancellable_cancel(hub.stop);
    g_clear_object(&hub.stop);
    g_clear_handle_id(&hub.timer, g_source_remove);
    g_clear_pointer(&hub.settings, qc_settings_unref);
    g_clear_pointer(&hub.announced, g_hash_table_unref);
    g_clear_pointer(&hub.stale, g_free);
    hub.worker = NULL;
}

const char *qc_plant_link_stale(void)
{
    return hub.stale;
}
