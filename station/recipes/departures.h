/* How one recipe differs from another. */
#pragma once

#include "station/recipes/recipe.h"
#include "station/recipes/terms.h"

/* QcDifference in all that decides a verdict, with keys such as "profile.pump.ibat". */
GArray *qc_recipe_compare(const QcRecipe *was, const QcRecipe *now);
gboolean qc_profiles_agree(const QcProfile *one, const QcProfile *other);
gboolean qc_sequences_agree(const QcSequence *one, const QcSequence *other);

/* A departure is a line such as "sequence line-scan #3f1c09a2b7d4e655" or "bus i2c": a part's name,
 * and what is used in its place, so exactly that a supervisor's consent fits nothing else. */
typedef GPtrArray QcDepartures;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcDepartures, g_ptr_array_unref)

QcDepartures *qc_departures_new(void);
/* @terms, unless NULL, gives the digest. */
void qc_departures_add(QcDepartures *departures, const char *part, const char *what,
                       QcTerms *terms);
/* Adds each way in which @used departs from @pinned. @used may lack its sequence. */
void qc_recipe_find_departures(const QcRecipe *pinned, const QcRecipe *used,
                               QcDepartures *departures);
/* "profile, sequence"; NULL if there is none. */
char *qc_departures_parts(const QcDepartures *departures);
