#include "station/recipes/review.h"

QcRecipeReview *qc_recipe_review(QcStation *station, const QcRecipeChoice *choice, GError **error)
{
    g_autoptr(QcRecipeReview) review = g_new0(QcRecipeReview, 1);
    if (choice->module) {
        review->draft = qc_recipe_draft(station, choice, error);
        review->history =
            review->draft ? qc_recipe_history(station, review->draft->profile->id, error) : NULL;
        if (!review->history)
            return NULL;
    }
    const QcRevision *latest = review->history ? qc_recipe_latest(review->history) : NULL;
    review->changes = latest ? qc_recipe_compare(latest->recipe, review->draft)
                             : g_array_new(FALSE, FALSE, sizeof(QcDifference));
    if (review->changes->len > 0 && !qc_recipe_rejudge(station, review->draft->profile,
                                                       review->history, &review->rejudged, error))
        return NULL;
    review->settings = qc_settings_differences(station, error);
    return review->settings ? g_steal_pointer(&review) : NULL;
}

void qc_recipe_review_free(QcRecipeReview *review)
{
    g_clear_pointer(&review->draft, qc_recipe_unref);
    g_clear_pointer(&review->history, g_ptr_array_unref);
    g_clear_pointer(&review->changes, g_array_unref);
    g_clear_pointer(&review->settings, g_array_unref);
    g_free(review);
}

char *qc_recipe_steps(const QcRecipe *recipe)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < recipe->sequence->step_count; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", recipe->sequence->steps[i].name);
    return g_string_free(text, FALSE);
}
