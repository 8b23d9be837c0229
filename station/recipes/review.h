/* What an engineer looks at before a release. */
#pragma once

#include "station/recipes/choice.h"
#include "station/recipes/rejudge.h"
#include "station/recipes/settings_pin.h"

typedef struct {
    QcRecipe *draft;     /* NULL if no module was named; so then is the history */
    GPtrArray *history;  /* QcRevision */
    GArray *changes;     /* QcDifference from the latest revision to the draft */
    GArray *settings;    /* QcDifference from the pinned settings to those in use */
    QcRejudged rejudged; /* all 0 where the draft changes nothing */
} QcRecipeReview;

QcRecipeReview *qc_recipe_review(QcStation *station, const QcRecipeChoice *choice, GError **error);
void qc_recipe_review_free(QcRecipeReview *review);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRecipeReview, qc_recipe_review_free)

/* "contact, power_up, currents" */
char *qc_recipe_steps(const QcRecipe *recipe);
