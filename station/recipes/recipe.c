#include "station/recipes/recipe.h"
#include "common/json_reader.h"

QcRecipe *qc_recipe_new(const QcProfile *profile, const QcSequence *sequence, QcBusKind bus,
                        QcSupply supply)
{
    g_autoptr(QcRecipe) recipe = g_atomic_rc_box_new(QcRecipe);
    *recipe = (QcRecipe){ profile, sequence, bus, supply };
    return profile && sequence ? g_steal_pointer(&recipe) : NULL;
}

QcRecipe *qc_recipe_copy(const QcRecipe *recipe)
{
    QcRecipe *copy = g_atomic_rc_box_new(QcRecipe);
    *copy = *recipe;
    copy->serials = g_strdup(recipe->serials);
    return copy;
}

QcRecipe *qc_recipe_ref(QcRecipe *recipe)
{
    return g_atomic_rc_box_acquire(recipe);
}

static void clear(gpointer data)
{
    QcRecipe *recipe = data;
    g_free(recipe->serials);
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

QcRecipe qc_recipe_of_request(const QcRequest *request)
{
    return (QcRecipe){ request->profile, request->sequence, request->bus, request->supply };
}

void qc_recipe_write_json(const QcRecipe *recipe, QcJson *json)
{
    qc_json_string(json, "module", recipe->profile->id);
    qc_json_string(json, "bus", qc_bus_names[recipe->bus]);
    qc_json_bool(json, "fixes_bus", recipe->fixes_bus);
    qc_json_string(json, "supply", qc_supply_names[recipe->supply]);
    qc_json_bool(json, "fixes_supply", recipe->fixes_supply);
    qc_json_string(json, "serials", recipe->serials);
    qc_json_string(json, "sequence", recipe->sequence->name);
    qc_json_string(json, "profile_text", recipe->profile->text);
    qc_json_string(json, "sequence_text", recipe->sequence->text);
}

void qc_recipe_write_request(const QcRequest *request, QcJson *json)
{
    QcRecipe recipe = qc_recipe_of_request(request);
    qc_recipe_write_json(&recipe, json);
}

QcRecipe *qc_recipe_read_json(JsonObject *object, GError **error)
{
    guint bus = qc_json_get_choice(object, "bus", qc_bus_names);
    guint supply = qc_json_get_choice(object, "supply", qc_supply_names);
    if (bus == QC_BUS_COUNT || supply == QC_SUPPLY_COUNT) {
        qc_fail(error, QC_ERROR_STORAGE, "a stored recipe is damaged; run oledqc verify");
        return NULL;
    }
    const QcProfile *profile =
        qc_parsed_profile(qc_json_get_text(object, "module", ""),
                          qc_json_get_text(object, "profile_text", ""), error);
    const QcSequence *sequence =
        profile ? qc_parsed_sequence(qc_json_get_text(object, "sequence", ""),
                                     qc_json_get_text(object, "sequence_text", ""), error)
                : NULL;
    QcRecipe *recipe = qc_recipe_new(profile, sequence, bus, supply);
    if (!recipe)
        return NULL;
    recipe->fixes_bus = qc_json_get_number(object, "fixes_bus", 0) != 0;
    recipe->fixes_supply = qc_json_get_number(object, "fixes_supply", 0) != 0;
    recipe->serials = g_strdup(qc_json_get_text(object, "serials", NULL));
    return recipe;
}
