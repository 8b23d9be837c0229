#include "ui/model/choices.h"

#include "station/records.h"
#include "ui/model/preferences.h"
#include "ui/model/session.h"

static char *key_of(const char *module, const char *what)
{
    g_autofree char *escaped = g_uri_escape_string(module, NULL, FALSE);
    return g_strdup_printf("%s.%s", what, escaped);
}

static char *last_choice(const QcProfile *profile, const char *what)
{
    g_autofree char *key = key_of(profile->id, what);
    return qc_preference_get(key, "");
}

gboolean qc_choices_keep(const char *module, const char *what, const char *value, GError **error)
{
    g_autofree char *key = key_of(module, what);
    return qc_preference_set(key, value, error);
}

QcRecipe *qc_choices_apply(QcRecipe *recipe)
{
    if (!recipe)
        return NULL;
    g_autofree char *bus = last_choice(recipe->profile, "bus");
    g_autofree char *supply = last_choice(recipe->profile, "supply");
    for (QcBusKind kind = 0; !recipe->fixes_bus && kind < QC_BUS_COUNT; kind++)
        if (recipe->profile->buses & 1U << kind && g_str_equal(bus, qc_bus_names[kind]))
            recipe->bus = kind;
    if (!recipe->fixes_supply && qc_profile_offers(recipe->profile, QC_SUPPLY_EXTERNAL) &&
        g_str_equal(supply, qc_supply_names[QC_SUPPLY_EXTERNAL]))
        recipe->supply = QC_SUPPLY_EXTERNAL;
    return recipe;
}

typedef struct {
    char *name;
    QcLotFetched fetched;
    QcLotDetails *details;
} Fetch;

static void fetch_free(gpointer data)
{
    Fetch *fetch = data;
    g_clear_pointer(&fetch->details, qc_lot_details_unref);
    g_free(fetch->name);
    g_free(fetch);
}

static gboolean load(QcStation *station, gpointer data, GError **error)
{
    Fetch *fetch = data;
    g_autoptr(QcLot) lot = qc_lot_load(station, fetch->name, error);
    g_autoptr(QcRecipe) recipe = lot ? qc_choices_apply(qc_lot_recipe(station, lot, error)) : NULL;
    fetch->details = recipe ? qc_lot_details_load(station, lot->id, recipe, error) : NULL;
    return fetch->details != NULL;
}

static void loaded(gpointer owner, gpointer data, const GError *error)
{
    Fetch *fetch = data;
    fetch->fetched(owner, fetch->details, error);
}

void qc_lot_details_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner)
{
    Fetch *fetch = g_new0(Fetch, 1);
    fetch->name = g_strdup(name_or_id);
    fetch->fetched = fetched;
    qc_worker_run(qc_session_db_worker(), (QcJob){ load, loaded, owner, fetch, fetch_free });
}
