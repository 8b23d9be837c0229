/* How modules are tested: profile, bus, supply and sequence. It never changes once made, so a
 * worker may hold a reference while the window moves on. */
#pragma once

#include "tests_seq/engine/request.h"

typedef struct {
    QcProfile *profile;
    QcSequence *sequence;
    QcBusKind bus;
    QcSupply supply;
} QcRecipe;

/* Takes @profile, which may be NULL after a failure that has set @error. The other choices are the
 * ones last made for that module. Reads the disk. */
QcRecipe *qc_recipe_new(QcProfile *profile, GError **error);
/* Keeps a choice of "bus", "supply" or "sequence" for later recipes. Writes the disk. */
gboolean qc_recipe_choose(const char *module, const char *what, const char *value, GError **error);
QcRecipe *qc_recipe_ref(QcRecipe *recipe);
void qc_recipe_unref(QcRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRecipe, qc_recipe_unref)

/* Borrows from the recipe. */
QcRequest qc_recipe_request(const QcRecipe *recipe);
