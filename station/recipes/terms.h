/* What a recipe or a station file says, as plain keys and values, so that two can be compared
 * whatever their comments, spacing and order of lines. */
#pragma once

#include "common/ini/ini.h"

/* Strings by strings, in the order of the keys. */
typedef GTree QcTerms;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcTerms, g_tree_unref)

QcTerms *qc_terms_new(void);
/* Copies both. A NULL @value takes the key out. */
void qc_terms_set(QcTerms *terms, const char *key, const char *value);
/* Adds each line of @section as "PREFIXsection.key". */
void qc_terms_add_section(QcTerms *terms, const char *prefix, QcIni *ini, const char *section);
/* Sixteen hexadecimal digits, the same for terms that have no difference. */
char *qc_terms_digest(QcTerms *terms);

typedef struct {
    char *key;
    char *was, *now; /* NULL where that side lacks the key */
} QcDifference;

/* QcDifference, in the order of the keys. */
GArray *qc_terms_compare(QcTerms *was, QcTerms *now);
/* "pump.ibat, both.idd": the first few keys, each without its first @skip characters. */
char *qc_differences_name(const GArray *differences, gsize skip);
