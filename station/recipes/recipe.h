/* How modules are tested: profile, sequence, bus and supply. It never changes once made, so threads
 * may share it. */
#pragma once

#include "station/recipes/parsed.h"
#include "tests_seq/engine/request.h"

#include <json-glib/json-glib.h>

typedef struct {
    const QcProfile *profile;
    const QcSequence *sequence;
    QcBusKind bus;
    QcSupply supply;
    gboolean fixes_bus, fixes_supply; /* otherwise each test chooses */
    char *serials;                    /* a regular expression for a whole serial, or NULL */
} QcRecipe;

/* Borrows @profile and @sequence, as from parsed.h. NULL if either is, as after a failure to load
 * it. */
QcRecipe *qc_recipe_new(const QcProfile *profile, const QcSequence *sequence, QcBusKind bus,
                        QcSupply supply);
/* A copy that may be changed until it is shared. */
QcRecipe *qc_recipe_copy(const QcRecipe *recipe);
QcRecipe *qc_recipe_ref(QcRecipe *recipe);
void qc_recipe_unref(QcRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRecipe, qc_recipe_unref)

/* Borrows from the recipe. */
QcRequest qc_recipe_request(const QcRecipe *recipe);
/* Borrows from the request, and is not counted: never reference it. */
QcRecipe qc_recipe_of_request(const QcRequest *request);

/* With its whole texts, as members of an open object. */
void qc_recipe_write_json(const QcRecipe *recipe, QcJson *json);
void qc_recipe_write_request(const QcRequest *request, QcJson *json);
QcRecipe *qc_recipe_read_json(JsonObject *object, GError **error);
