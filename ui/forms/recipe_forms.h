/* Releasing and withdrawing recipes, and a supervisor's exceptions for one lot. */
#pragma once

#include "db/lots/lot.h"
#include "station/recipes/review.h"

/* @sequences are the names to choose from. */
void qc_form_release(const QcRecipeReview *review, const char *const *sequences);
void qc_form_withdraw(const char *module);
void qc_form_deviate(const QcLot *lot, const char *sequence);
/* Offers the lot's first unresolved unit. */
void qc_form_set_aside(const QcLot *lot);
