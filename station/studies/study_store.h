/* What gauge studies and endurance runs have in common: they are kept as documents, so their tests
 * never count in a lot or a yield, and they go on with the recipe they began with. */
#pragma once

#include "db/chain/documents.h"
#include "station/recipes/recipe.h"
#include "station/station.h"
#include "tests_seq/record/record_read.h"

/* Writing a document: qc_study_body_begin(), members, qc_study_body_store(). */
QcJson qc_study_body_begin(void);
/* Stores and releases @body, whatever the outcome. */
gboolean qc_study_body_store(QcJson *body, QcStation *station, const char *kind,
                             const char *subject, gboolean simulated, GError **error) QC_MUST_CHECK;
/* A body that is not a JSON object is QC_ERROR_STORAGE. */
JsonObject *qc_study_body_parse(const QcDocument *document, GError **error);
gboolean qc_study_damaged(const QcDocument *document, GError **error);

void qc_study_write_list(QcJson *json, const char *key, const char *const *texts);

/* The member "record": verdict, time, calibration, measurements, defects and steps come back. */
void qc_study_write_record(QcJson *json, const QcRecord *record);
QcRecord *qc_study_read_record(JsonObject *object, const QcDocument *document);

/* Refuses a study of the virtual bench on a real one, and the reverse. */
QcRecipe *qc_study_read_recipe(QcStation *station, const QcDocument *head, GError **error);

/* A study's first document, by its name. @noun stands in messages. */
QcDocument *qc_study_find(QcStation *station, const char *kind, const char *noun, const char *name,
                          GError **error);
/* The names in use, oldest first. */
GStrv qc_study_names(QcStation *station, const char *kind, GError **error);
/* Checks the user's role and that @name is fit and free. */
gboolean qc_study_may_start(QcStation *station, const char *kind, const char *noun,
                            const char *name, GError **error) QC_MUST_CHECK;
