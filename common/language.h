/* The language that the user reads. Until qc_language_start(), it is English. */
#pragma once

#include <glib.h>
#include <locale.h>

/* Finds the catalogues and starts translating, into @language ("zh_CN", "en") or, where that is
 * NULL or empty, the environment's. Call it before any other thread runs. */
void qc_language_start(const char *language);
/* The English that gettext turned into @text, or else @text itself. */
const char *qc_language_source(const char *text) G_GNUC_FORMAT(1);

/* Holds the calling thread to English until the end of the scope, for what machines read:
 * `g_auto(QcEnglish) english = qc_english_begin();` */
typedef locale_t QcEnglish;
QcEnglish qc_english_begin(void);
void qc_english_end(QcEnglish before);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(QcEnglish, qc_english_end, NULL)
