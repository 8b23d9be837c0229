#include "db/chain/merge.h"
#include "db/core/statement.h"
#include "station/db_admin.h"
#include "station/plant_rules/settle.h"
#include "tests/model/plant.h"
#include "tests/support/lot_rig.h"

/* Five units make a sample, and two defectives reject it. */
#define STATION_FILE                                                                               \
    "[station]\nname = line-%u\n[lots]\nmajor_aql = 10\nminor_aql = 10\n[mes]\nurl = /nowhere\n"

const char *const plant_lot_names[PLANT_LOTS] = { "Lot A", "Lot B", "Lot C", "Lot D" };

typedef struct {
    char *origin;
    GPtrArray *records; /* GBytes */
} HubChain;

static void free_chain(gpointer data)
{
    HubChain *chain = data;
    g_free(chain->origin);
    g_ptr_array_unref(chain->records);
    g_free(chain);
}

static HubChain *chain_of(Plant *plant, const char *origin)
{
    for (guint i = 0; i < plant->chains->len; i++)
        if (g_str_equal(((HubChain *)plant->chains->pdata[i])->origin, origin))
            return plant->chains->pdata[i];
    HubChain chain = { g_strdup(origin),
                       g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref) };
    g_ptr_array_add(plant->chains, g_memdup2(&chain, sizeof chain));
    return plant->chains->pdata[plant->chains->len - 1];
}

static Plant *plant_from(World *world, Knowledge *lots, QcStation *const *originals)
{
    Plant *plant = g_new0(Plant, 1);
    *plant = (Plant){ .world = world,
                      .chains = g_ptr_array_new_with_free_func(free_chain),
                      .texts = g_ptr_array_new_null_terminated(1, g_free, TRUE),
                      .lots = lots };
    for (guint i = 0; i < PLANT_STATIONS; i++) {
        g_autofree char *path = world_new_path(world);
        g_autofree char *text = g_strdup_printf(STATION_FILE, i + 1);
        qc_assert_works(qc_db_backup(qc_station_path(originals[i]), path, &error));
        plant->stations[i] = qc_rig_station_at(path, text);
    }
    return plant;
}

Plant *plant_new(World *world, Knowledge *lots)
{
    QcStation *empty = world->sites[0].station;
    return plant_from(world, lots, (QcStation *[PLANT_STATIONS]){ empty, empty, empty });
}

Plant *plant_copy(const Plant *plant)
{
    Plant *copy = plant_from(plant->world, plant->lots, plant->stations);
    for (guint i = 0; i < plant->chains->len; i++) {
        const HubChain *chain = plant->chains->pdata[i];
        g_ptr_array_extend(chain_of(copy, chain->origin)->records, chain->records,
                           (GCopyFunc)(GCallback)g_bytes_ref, NULL);
    }
    for (guint i = 0; i < plant->texts->len; i++)
        g_ptr_array_add(copy->texts, g_strdup(plant->texts->pdata[i]));
    return copy;
}

void plant_free(Plant *plant)
{
    for (guint i = 0; i < PLANT_STATIONS; i++)
        qc_station_free(plant->stations[i]);
    g_ptr_array_unref(plant->chains);
    g_ptr_array_unref(plant->texts);
    g_free(plant);
}

static gboolean push(Plant *plant, QcDb *db)
{
    gboolean moved = FALSE;
    g_autoptr(QcStatement) texts = qc_db_query(db, "SELECT text FROM texts");
    while (qc_statement_next(texts))
        if (!g_ptr_array_find_with_equal_func(plant->texts, qc_statement_text(texts, 0),
                                              g_str_equal, NULL))
            g_ptr_array_add(plant->texts, qc_statement_dup(texts, 0));
    g_autoptr(QcStatement) origins = qc_db_query(db, "SELECT origin FROM chains WHERE own");
    while (qc_statement_next(origins)) {
        HubChain *chain = chain_of(plant, qc_statement_text(origins, 0));
        GPtrArray *records = NULL;
        qc_assert_works(records = qc_db_chain_export(db, chain->origin, chain->records->len,
                                                     G_MAXUINT, &error));
        moved |= records->len > 0;
        g_ptr_array_extend_and_steal(chain->records, records);
    }
    return moved;
}

/* FALSE if the station has all of @chain. */
static gboolean pull_batch(Plant *plant, QcStation *station, const HubChain *chain, guint most)
{
    g_autoptr(GPtrArray) batch = g_ptr_array_new();
    g_autoptr(GError) failure = NULL;
    gint64 known = 0;
    guint64 added = 0;
    qc_assert_works(qc_db_get_int(qc_station_db(station), &known, &error,
                                  "SELECT length FROM chains WHERE origin = ?", chain->origin));
    for (guint i = (guint)known; i < chain->records->len && batch->len < most; i++)
        g_ptr_array_add(batch, chain->records->pdata[i]);
    if (batch->len > 0 &&
        !qc_admin_merge_records(station, batch, (const char *const *)plant->texts->pdata, &added,
                                &failure))
        return world_require(plant->world, FALSE, "pulling failed: %s", failure->message);
    return batch->len > 0;
}

gboolean plant_sync(Plant *plant, guint number, gboolean cut, GRand *random)
{
    QcStation *station = plant->stations[number];
    g_autoptr(GError) error = NULL;
    gboolean moved = push(plant, qc_station_db(station));
    g_autoptr(GPtrArray) left = g_ptr_array_new();
    g_ptr_array_extend(left, plant->chains, NULL, NULL);
    while (left->len > 0) {
        guint pick = (guint)g_rand_int_range(random, 0, (int)left->len);
        if (cut && g_rand_int_range(random, 0, 3) == 0)
            return moved;
        if (pull_batch(plant, station, left->pdata[pick],
                       g_rand_int_range(random, 1, cut ? 6 : 40)))
            moved = TRUE;
        else
            g_ptr_array_remove_index(left, pick);
    }
    if (!qc_plant_settle(station, &error))
        return world_require(plant->world, FALSE, "settling failed: %s", error->message);
    return push(plant, qc_station_db(station)) || moved;
}
