/* From what a user names to the recipe that will be used. Whether it may be used is asked later, by
 * station/lots/lot_recipe.h. */
#pragma once

#include "station/recipes/recipe.h"
#include "station/station.h"

/* NULL leaves that part as the recipe has it. */
typedef struct {
    const char *module;       /* an id or a profile's path */
    const QcProfile *profile; /* instead of @module, as loaded by its id */
    const char *sequence;     /* a name or a path */
    const char *bus, *supply; /* a name, or "any" */
    const char *serials;      /* a regular expression; "" for none */
    const char *encoding;     /* of the files */
} QcRecipeChoice;

/* The module's recipe in force, changed as @choice says. A file in the user's folder takes the
 * place of the profile or sequence of its name, unless it is only a copy of some revision. */
QcRecipe *qc_recipe_choose(QcStation *station, const QcRecipeChoice *choice, GError **error);
/* What an engineer would release: the same, but the user's folder always comes first. */
QcRecipe *qc_recipe_draft(QcStation *station, const QcRecipeChoice *choice, GError **error);
/* @recipe with the sequence, bus and supply of @choice. */
QcRecipe *qc_recipe_vary(const QcRecipe *recipe, const QcRecipeChoice *choice, GError **error);
/* The sequences' names that may be chosen, the recipe's own among them. */
GStrv qc_recipe_sequences(const QcRecipe *recipe);
/* The profile that qc_recipe_choose() would give @module, which may have no file any more. Borrowed
 * for good. */
const QcProfile *qc_recipe_profile(QcStation *station, const char *module, GError **error);
