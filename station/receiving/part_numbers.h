/* Which module a part number means: by a profile's id, its `part_numbers`, or a user's answer. */
#pragma once

#include "station/station.h"

typedef struct QcPartNumbers QcPartNumbers;

/* @station NULL: the profiles' own numbers alone. It must outlive the result. */
QcPartNumbers *qc_part_numbers_load(QcStation *station, GError **error);
void qc_part_numbers_free(QcPartNumbers *parts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPartNumbers, qc_part_numbers_free)

/* The id of the module that has one of the NULL-terminated @numbers; never a path, as they come
 * from a supplier. QC_ERROR_NOT_FOUND for none, and QC_ERROR_INPUT if they point to several. */
char *qc_part_numbers_find(const QcPartNumbers *parts, const char *const *numbers, GError **error);
/* From now on @number means @module. A later answer replaces it; what a profile says cannot be
 * overruled. */
gboolean qc_part_numbers_remember(QcPartNumbers *parts, const char *number, const char *module,
                                  GError **error) QC_MUST_CHECK;
/* Puts those answers on the record. */
gboolean qc_part_numbers_save(QcPartNumbers *parts, GError **error) QC_MUST_CHECK;
