#include "ui/model/recipe.h"

#include "ui/model/preferences.h"

static char *key_of(const char *module, const char *what)
{
    g_autofree char *escaped = g_uri_escape_string(module, NULL, FALSE);
    return g_strdup_printf("%s.%s", what, escaped);
}

static char *last_choice(const QcProfile *profile, const char *what, const char *fallback)
{
    g_autofree char *key = key_of(profile->id, what);
    return qc_preference_get(key, fallback);
}

gboolean qc_recipe_choose(const char *module, const char *what, const char *value, GError **error)
{
    g_autofree char *key = key_of(module, what);
    return qc_preference_set(key, value, error);
}

QcRecipe *qc_recipe_new(QcProfile *profile, GError **error)
{
    if (!profile)
        return NULL;
    g_autoptr(QcRecipe) recipe = g_atomic_rc_box_new0(QcRecipe);
    g_autofree char *bus = last_choice(profile, "bus", "");
    g_autofree char *supply = last_choice(profile, "supply", "");
    g_autofree char *sequence = last_choice(profile, "sequence", "default");
    g_auto(GStrv) sequences = qc_sequence_list();
    recipe->profile = profile;
    recipe->bus = g_bit_nth_lsf(profile->buses, -1);
    for (QcBusKind kind = 0; kind < QC_BUS_COUNT; kind++)
        if (profile->buses & 1U << kind && g_str_equal(bus, qc_bus_names[kind]))
            recipe->bus = kind;
    if (g_str_equal(supply, qc_supply_names[QC_SUPPLY_EXTERNAL]))
        recipe->supply = QC_SUPPLY_EXTERNAL;
    gboolean still_there = g_strv_contains((const char *const *)sequences, sequence);
    recipe->sequence = qc_sequence_load(still_there ? sequence : "default", NULL, error);
    return recipe->sequence ? g_steal_pointer(&recipe) : NULL;
}

QcRecipe *qc_recipe_ref(QcRecipe *recipe)
{
    return g_atomic_rc_box_acquire(recipe);
}

static void clear(gpointer data)
{
    QcRecipe *recipe = data;
    g_clear_pointer(&recipe->profile, qc_profile_free);
    g_clear_pointer(&recipe->sequence, qc_sequence_free);
}

void qc_recipe_unref(QcRecipe *recipe)
{
    g_atomic_rc_box_release_full(recipe, clear);
}

QcRequest qc_recipe_request(const QcRecipe *recipe)
{
    return (QcRequest){ .profile = recipe->profile,
                        .sequence = recipe->sequence,
                        .bus = recipe->bus,
                        .supply = recipe->supply };
}
