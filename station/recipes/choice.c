#include "station/recipes/choice.h"

#include "common/text.h"
#include "station/recipes/departures.h"
#include "station/recipes/revisions.h"
#include "tests_seq/profile/search_path.h"

#include <glib/gi18n.h>

#define LONGEST_PATTERN 200

static gboolean is_in_users_folder(const char *folder, const char *name)
{
    g_autofree char *path = qc_catalogue_user_file(folder, name);
    return path != NULL;
}

/* @known may be NULL. Either of the others may be. */
static gboolean is_copy(const GPtrArray *known, const QcProfile *profile,
                        const QcSequence *sequence)
{
    for (guint i = 0; known && i < known->len; i++) {
        const QcRecipe *recipe = ((QcRevision *)known->pdata[i])->recipe;
        if (profile ? qc_profiles_agree(recipe->profile, profile)
                    : qc_sequences_agree(recipe->sequence, sequence))
            return TRUE;
    }
    return FALSE;
}

static gboolean take_word(const char *text, const char *const *names, guint *value, gboolean *fixes,
                          GError **error)
{
    if (!text)
        return TRUE;
    *fixes = g_ascii_strcasecmp(text, "any") != 0;
    for (guint i = 0; *fixes && names[i]; i++) {
        if (g_ascii_strcasecmp(text, names[i]) == 0) {
            *value = i;
            return TRUE;
        }
    }
    g_autofree char *known = g_strjoinv(", ", (GStrv)names);
    g_autofree char *shown = qc_text_excerpt(text);
    return !*fixes || qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not one of: %s"), shown, known);
}

static gboolean take_serials(QcRecipe *recipe, const char *pattern, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!pattern)
        return TRUE;
    if (strlen(pattern) > LONGEST_PATTERN)
        return qc_fail(error, QC_ERROR_INPUT, _("the serials' pattern has at most %d characters"),
                       LONGEST_PATTERN);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, &cause);
    if (!regex)
        return qc_fail(error, QC_ERROR_INPUT, _("the serials' pattern is faulty: %s"),
                       cause->message);
    g_free(recipe->serials);
    recipe->serials = *pattern ? g_strdup(pattern) : NULL;
    return TRUE;
}

/* The recipe's own name means its own sequence, wherever that came from. */
static gboolean take_sequence(QcRecipe *recipe, const char *name, const char *encoding,
                              const GPtrArray *known, GError **error)
{
    gboolean own_name = name && g_ascii_strcasecmp(name, recipe->sequence->name) == 0;
    if (!name || (own_name && !is_in_users_folder("sequences", name)))
        return TRUE;
    const QcSequence *loaded = qc_parsed_keep_sequence(qc_sequence_load(name, encoding, error));
    if (!loaded)
        return FALSE;
    if (!own_name || !is_copy(known, NULL, loaded))
        recipe->sequence = loaded;
    return TRUE;
}

static gboolean take_rest(QcRecipe *recipe, const QcRecipeChoice *choice, GError **error)
{
    if (!take_word(choice->bus, qc_bus_names, &recipe->bus, &recipe->fixes_bus, error) ||
        !take_word(choice->supply, qc_supply_names, &recipe->supply, &recipe->fixes_supply,
                   error) ||
        !take_serials(recipe, choice->serials, error))
        return FALSE;
    if (!recipe->fixes_bus && !(recipe->profile->buses & 1U << recipe->bus))
        recipe->bus = qc_profile_usual_bus(recipe->profile);
    if (!recipe->fixes_supply && !qc_profile_offers(recipe->profile, recipe->supply))
        recipe->supply = qc_profile_usual_supply(recipe->profile);
    return qc_profile_check_use(recipe->profile, recipe->bus, recipe->supply, error);
}

QcRecipe *qc_recipe_vary(const QcRecipe *recipe, const QcRecipeChoice *choice, GError **error)
{
    g_autoptr(QcRecipe) varied = qc_recipe_copy(recipe);
    return take_sequence(varied, choice->sequence, choice->encoding, NULL, error) &&
                   take_rest(varied, choice, error)
               ? g_steal_pointer(&varied)
               : NULL;
}

/* Leaves @profile NULL where @choice means the recipe's own. */
static GPtrArray *find_module(QcStation *station, const QcRecipeChoice *choice, gboolean draft,
                              const QcProfile **profile, GError **error)
{
    const QcProfile *given = choice->profile;
    g_autoptr(GPtrArray) history =
        qc_recipe_history(station, given ? given->id : choice->module, error);
    if (!history || (!given && history->len && !is_in_users_folder("modules", choice->module)))
        return g_steal_pointer(&history);
    const QcProfile *named =
        given ? qc_parsed_profile(given->id, given->text, error)
              : qc_parsed_keep_profile(qc_profile_load(choice->module, choice->encoding, error));
    if (named && !draft && is_copy(history, named, NULL))
        return g_steal_pointer(&history);
    *profile = named;
    return named ? qc_recipe_history(station, named->id, error) : NULL;
}

static QcRecipe *choose(QcStation *station, const QcRecipeChoice *choice, gboolean draft,
                        GError **error)
{
    const QcProfile *profile = NULL;
    g_autoptr(GPtrArray) history = find_module(station, choice, draft, &profile, error);
    if (!history)
        return NULL;
    const QcRevision *latest = qc_recipe_latest(history);
    g_autoptr(QcRecipe) recipe = latest
                                     ? qc_recipe_copy(latest->recipe)
                                     : qc_recipe_new(profile, qc_sequence_shipped("default"), 0, 0);
    if (profile)
        recipe->profile = profile;
    const char *sequence = choice->sequence ? choice->sequence : recipe->sequence->name;
    return take_sequence(recipe, sequence, choice->encoding, draft ? NULL : history, error) &&
                   take_rest(recipe, choice, error)
               ? g_steal_pointer(&recipe)
               : NULL;
}

QcRecipe *qc_recipe_choose(QcStation *station, const QcRecipeChoice *choice, GError **error)
{
    return choose(station, choice, FALSE, error);
}

QcRecipe *qc_recipe_draft(QcStation *station, const QcRecipeChoice *choice, GError **error)
{
    return choose(station, choice, TRUE, error);
}

GStrv qc_recipe_sequences(const QcRecipe *recipe)
{
    g_auto(GStrv) names = qc_sequence_list();
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    g_strv_builder_addv(all, (const char **)names);
    if (!g_strv_contains((const char *const *)names, recipe->sequence->name))
        g_strv_builder_add(all, recipe->sequence->name);
    return g_strv_builder_end(all);
}

const QcProfile *qc_recipe_profile(QcStation *station, const char *module, GError **error)
{
    const QcProfile *profile = NULL;
    g_autoptr(GPtrArray) history =
        find_module(station, &(QcRecipeChoice){ module }, FALSE, &profile, error);
    if (!history)
        return NULL;
    return profile ? profile : qc_recipe_latest(history)->recipe->profile;
}
