/* Each module's recipes, from the shipped one to the latest release. */
#pragma once

#include "station/recipes/recipe.h"
#include "station/station.h"

typedef enum { QC_RECIPE_SHIPPED, QC_RECIPE_NOT_REVIEWED, QC_RECIPE_RELEASED } QcRecipeOrigin;
extern const char *const qc_recipe_origin_names[];

typedef struct {
    char *id; /* of its document; "" for a shipped one */
    QcRecipe *recipe;
    guint number; /* 0 unless it was released */
    QcRecipeOrigin origin;
    QcStamp made, withdrawn; /* without a name where that has not happened */
    char *reason, *withdrawal_reason;
} QcRevision;

void qc_revision_free(QcRevision *revision);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRevision, qc_revision_free)

/* The ids that have a profile or a stored recipe, sorted. */
GStrv qc_recipe_modules(QcStation *station, GError **error);
/* QcRevision, lowest first; empty for a module never seen. With accounts, one that came by a merge
 * counts only if an engineer of this station signed it. */
GPtrArray *qc_recipe_history(QcStation *station, const char *module, GError **error);
/* The highest that is not withdrawn, or NULL. */
const QcRevision *qc_recipe_in_force(const GPtrArray *history);
/* The same, but the highest if all are withdrawn. NULL only if @history is empty. */
const QcRevision *qc_recipe_latest(const GPtrArray *history);

/* Takes an engineer and a reason. Where the station's settings are pinned, it releases those in use
 * too. Returns the new revision's number, or 0. */
guint qc_recipe_release(QcStation *station, const QcRecipe *recipe, const char *reason,
                        GError **error);
/* Takes an engineer. The revision before comes back into force; open lots keep theirs. @reason may
 * be NULL. */
gboolean qc_recipe_withdraw(QcStation *station, const char *module, const char *reason,
                            GError **error) QC_MUST_CHECK;

/* Inside a transaction: qc_recipe_latest() of @profile's module. One never seen before is pinned
 * now, with the shipped sequence, as not reviewed. */
QcRevision *qc_recipe_pinned(QcStation *station, const QcProfile *profile, GError **error);
/* The shipped sequence of that name, whatever the user's folder holds; NULL if there is none. */
const QcSequence *qc_sequence_shipped(const char *name);
