/* How modules are tested: profile, sequence, bus and supply. It never changes once made, so threads
 * may share it. */
#pragma once

#include "tests_seq/engine/request.h"

#include <json-glib/json-glib.h>

typedef struct {
    QcProfile *profile;
    QcSequence *sequence;
    QcBusKind bus;
    QcSupply supply;
} QcRecipe;

/* Takes @profile and @sequence. NULL if either is, as after a failure to load it. */
QcRecipe *qc_recipe_new(QcProfile *profile, QcSequence *sequence, QcBusKind bus, QcSupply supply);
QcRecipe *qc_recipe_ref(QcRecipe *recipe);
void qc_recipe_unref(QcRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRecipe, qc_recipe_unref)

/* Borrows from the recipe. */
QcRequest qc_recipe_request(const QcRecipe *recipe);

/* The recipe of @request with its whole texts, as members of an open object. */
void qc_recipe_write_json(const QcRequest *request, QcJson *json);
QcRecipe *qc_recipe_read_json(JsonObject *object, GError **error);
