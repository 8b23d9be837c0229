#include "station/lots/lot_picks.h"

#include "db/lots/store.h"

/* SplitMix64. GLib's generator is not used, as an environment variable changes its numbers, and an
 * auditor must get the same list from the same seed years later. */
static guint64 next_random(guint64 *state)
{
    guint64 z = (*state += G_GUINT64_CONSTANT(0x9e3779b97f4a7c15));
    z = (z ^ (z >> 30)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

static void locate(QcPick *pick, const QcProfile *profile)
{
    if (profile->units_per_box == 0)
        return;
    guint in_box = (pick->unit - 1) % profile->units_per_box;
    guint trays = MAX(profile->trays_per_box, 1);
    guint per_tray = (profile->units_per_box + trays - 1) / trays;
    pick->box = (pick->unit - 1) / profile->units_per_box + 1;
    pick->tray = in_box / per_tray + 1;
    pick->position = in_box % per_tray + 1;
}

static void clear_pick(gpointer pick)
{
    g_free(((QcPick *)pick)->serial);
}

GArray *qc_lot_picks(QcStation *station, const QcLot *lot, GError **error)
{
    const QcProfile *profile = qc_lot_profile(station, lot, error);
    g_autoptr(GPtrArray) serials =
        profile && lot->source_id
            ? qc_db_good_serials(qc_station_db(station), lot->source_id, error)
            : NULL;
    if (!profile || (lot->source_id && !serials))
        return NULL;
    guint major = lot->classes[QC_DEFECT_MAJOR].plan.sample_size;
    guint minor = lot->classes[QC_DEFECT_MINOR].plan.sample_size;
    guint count = lot->mode == QC_MODE_PRODUCTION ? 0 : MIN(MAX(major, minor), lot->size);

    GArray *picks = g_array_sized_new(FALSE, FALSE, sizeof(QcPick), count);
    g_array_set_clear_func(picks, clear_pick);
    g_autoptr(GHashTable) drawn = g_hash_table_new(NULL, NULL);
    guint64 state = lot->seed;
    while (picks->len < count) {
        QcPick pick = { .unit = (guint)(next_random(&state) % lot->size) + 1,
                        .major = picks->len < major,
                        .minor = picks->len < minor };
        if (!g_hash_table_add(drawn, GUINT_TO_POINTER(pick.unit)))
            continue;
        if (!serials)
            locate(&pick, profile);
        else if (pick.unit <= serials->len)
            pick.serial = g_strdup(serials->pdata[pick.unit - 1]);
        g_array_append_val(picks, pick);
    }
    return picks;
}
