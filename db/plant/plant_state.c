#include "db/plant/plant_state.h"

#include "db/core/connection.h"

#define KEY_LENGTH 32

/* Each chain that is here or was seen at the hub ?1: origin, here, at_hub, wanted, held_through. */
#define CHAINS                                                                                     \
    "SELECT origin, max(here) AS here, max(at_hub) AS at_hub, max(wanted) AS wanted, "             \
    "max(held_through) AS held_through FROM (SELECT origin, length AS here, 0 AS at_hub, "         \
    "0 AS wanted, 0 AS held_through FROM chains UNION ALL SELECT origin, 0, at_hub, wanted, "      \
    "held_through FROM plant_chains WHERE EXISTS (SELECT 1 FROM plant_hub WHERE address = ?1)) "   \
    "GROUP BY origin"

void qc_plant_station_free(QcPlantStation *station)
{
    if (!station)
        return;
    g_free(station->key);
    g_free(station->name);
    g_free(station->software);
    g_strfreev(station->blocks);
    g_free(station);
}

void qc_plant_status_clear(QcPlantStatus *status)
{
    g_clear_pointer(&status->problem, g_free);
}

char *qc_db_plant_key(QcDb *db, const char *name)
{
    g_autofree char *place = g_strconcat(name, "\n", db->home, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, place, -1);
    return g_strndup(digest, KEY_LENGTH);
}

gboolean qc_db_plant_status(QcDb *db, const char *address, QcPlantStatus *status, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT tried_us, contact_us, level_us, to_push, held_back, to_pull, problem FROM "
        "(SELECT sum(max(here - max(at_hub, held_through), 0)) AS to_push, "
        "sum(max(held_through - at_hub, 0)) AS held_back, sum(max(wanted - here, 0)) AS to_pull "
        "FROM (" CHAINS ")) LEFT JOIN plant_hub ON address = ?1",
        address);
    if (qc_statement_next(row))
        *status = (QcPlantStatus){ qc_statement_int(row, 0), qc_statement_int(row, 1),
                                   qc_statement_int(row, 2), qc_statement_int(row, 3),
                                   qc_statement_int(row, 4), qc_statement_int(row, 5),
                                   qc_statement_dup(row, 6) };
    status->level = status->contact_us && !status->problem &&
                    status->to_push + status->held_back + status->to_pull == 0;
    return qc_statement_check(row, error);
}

GPtrArray *qc_db_plant_stations(QcDb *db, GError **error)
{
    g_autoptr(GPtrArray) stations =
        g_ptr_array_new_with_free_func((GDestroyNotify)qc_plant_station_free);
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT key, name, software, is_this, simulated, contact_us, blocks, "
                        "mes_waiting, mes_parked FROM plant_stations ORDER BY name, key");
    while (qc_statement_next(rows)) {
        QcPlantStation station = { qc_statement_dup(rows, 0),
                                   qc_statement_dup(rows, 1),
                                   qc_statement_dup(rows, 2),
                                   qc_statement_int(rows, 3) != 0,
                                   qc_statement_int(rows, 4) != 0,
                                   qc_statement_int(rows, 5),
                                   g_strsplit(qc_statement_text(rows, 6), "\n", -1),
                                   (guint)qc_statement_int(rows, 7),
                                   (guint)qc_statement_int(rows, 8) };
        g_ptr_array_add(stations, g_memdup2(&station, sizeof station));
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&stations) : NULL;
}

gint64 qc_plant_latest_contact_us(const GPtrArray *stations)
{
    gint64 latest_us = 0;
    for (guint i = 0; i < stations->len; i++)
        latest_us = MAX(latest_us, ((QcPlantStation *)stations->pdata[i])->contact_us);
    return latest_us;
}

static void free_chain(gpointer data)
{
    QcPlantChain *chain = data;
    g_free(chain->origin);
    g_clear_error(&chain->refusal);
    g_free(chain);
}

gint64 qc_plant_chains_held_back(const GPtrArray *chains)
{
    gint64 count = 0;
    for (guint i = 0; i < chains->len; i++) {
        const QcPlantChain *chain = chains->pdata[i];
        count += MAX(chain->held_through - chain->at_hub, 0);
    }
    return count;
}

/* The array is kept in the order of the origins. */
QcPlantChain *qc_plant_chain_of(GPtrArray *chains, const char *origin)
{
    guint low = 0;
    for (guint high = chains->len; low < high;) {
        guint middle = low + (high - low) / 2;
        QcPlantChain *chain = chains->pdata[middle];
        int order = strcmp(origin, chain->origin);
        if (order == 0)
            return chain;
        low = order > 0 ? middle + 1 : low;
        high = order > 0 ? high : middle;
    }
    QcPlantChain *chain = g_new0(QcPlantChain, 1);
    chain->origin = g_strdup(origin);
    g_ptr_array_insert(chains, (int)low, chain);
    return chain;
}

GPtrArray *qc_db_plant_chains(QcDb *db, const char *address, GError **error)
{
    g_autoptr(GPtrArray) chains = g_ptr_array_new_with_free_func(free_chain);
    g_autoptr(QcStatement) rows = qc_db_query(db, CHAINS, address);
    while (qc_statement_next(rows)) {
        QcPlantChain *chain = qc_plant_chain_of(chains, qc_statement_text(rows, 0));
        chain->here = qc_statement_int(rows, 1);
        chain->at_hub = qc_statement_int(rows, 2);
        chain->wanted = qc_statement_int(rows, 3);
        chain->held_through = qc_statement_int(rows, 4);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&chains) : NULL;
}

gboolean qc_db_plant_measure(QcDb *db, GPtrArray *chains, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(db, "SELECT origin, length FROM chains");
    while (qc_statement_next(rows))
        qc_plant_chain_of(chains, qc_statement_text(rows, 0))->here = qc_statement_int(rows, 1);
    return qc_statement_check(rows, error);
}

static gboolean note_chains(QcDb *db, const GPtrArray *chains, GError **error)
{
    gboolean stored = qc_db_run(db, error, "DELETE FROM plant_chains");
    for (guint i = 0; stored && i < chains->len; i++) {
        const QcPlantChain *chain = chains->pdata[i];
        stored = qc_db_run(db, error, "INSERT INTO plant_chains VALUES (?, ?, ?, ?)", chain->origin,
                           chain->at_hub, chain->wanted, chain->held_through);
    }
    return stored;
}

static gboolean note_stations(QcDb *db, const GPtrArray *stations, GError **error)
{
    gboolean stored = qc_db_run(db, error, "DELETE FROM plant_stations");
    for (guint i = 0; stored && i < stations->len; i++) {
        const QcPlantStation *each = stations->pdata[i];
        g_autofree char *blocks = g_strjoinv("\n", each->blocks);
        stored = qc_db_run(
            db, error, "INSERT OR REPLACE INTO plant_stations VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            each->key, each->name, each->software, each->is_this, each->simulated, each->contact_us,
            blocks, each->mes_waiting, each->mes_parked);
    }
    return stored;
}

static gboolean forget_other_hub(QcDb *db, const char *address, GError **error)
{
    return qc_db_run(db, error, "DELETE FROM plant_hub WHERE address <> ?", address) &&
           (qc_db_changes(db) == 0 ||
            qc_db_script(db, "DELETE FROM plant_chains; DELETE FROM plant_stations", error));
}

gboolean qc_db_plant_note(QcDb *db, const QcPlantNote *note, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    gint64 now_us = g_get_real_time();
    return transaction && forget_other_hub(db, note->address, error) &&
           qc_db_run(db, error,
                     "INSERT INTO plant_hub VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE SET "
                     "tried_us = ?2, contact_us = iif(?3, ?3, contact_us), "
                     "level_us = iif(?4, ?4, level_us), problem = ?5",
                     note->address, now_us, note->chains ? now_us : 0, note->level_us,
                     note->problem) &&
           (!note->chains || note_chains(db, note->chains, error)) &&
           (!note->stations || note_stations(db, note->stations, error)) &&
           qc_transaction_commit(transaction, error);
}
