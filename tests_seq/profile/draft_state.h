/* A profile that was drafted from a datasheet has a section [draft]. It does not load, and so can
 * power no module, until `absolute_maxima` and `rails` there both say `confirmed`. */
#pragma once

#include "common/ini/ini.h"

/* Whether the file has such a section with something unconfirmed. */
gboolean qc_draft_is_unconfirmed(QcIni *ini);

typedef struct {
    const char *section, *key; /* @key is NULL where a section is wanted */
    char *words;               /* translated */
} QcDraftTask;

/* An array of QcDraftTask: the keys that are needed and missing, and then what is unconfirmed. */
GArray *qc_draft_tasks(QcIni *ini);
/* Fails with QC_ERROR_REFUSED for an unconfirmed draft. */
gboolean qc_draft_check(QcIni *ini, GError **error) QC_MUST_CHECK;
