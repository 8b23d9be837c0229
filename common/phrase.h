/* A sentence that is stored as a code and figures, and put into words when it is shown.
 *
 * The code is the sentence's English printf format, which is also its key in the catalogues. A
 * phrase is a string: the JSON array ["Row %d is dark.", 12], or just the sentence where it has no
 * figures. So any plain text is a phrase too, and shows as it is unless a catalogue knows it.
 * Numbers keep their point in every locale. Any thread. */
#pragma once

#include <glib.h>

/* An argument for %s is kept as it is, like a serial number, unless it is itself a phrase with
 * figures or a QC_TERM(). The format "%s" gives its argument back. */
char *qc_phrase(const char *format, ...) G_GNUC_PRINTF(1, 2);
char *qc_phrase_valist(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);
/* A literal word, without quotes or backslashes, that is translated inside a sentence. */
#define QC_TERM(word) "[\"" word "\"]"
/* @first, @separator and @second as one phrase, each part translated. @first may be NULL. */
char *qc_phrase_join(const char *first, const char *separator, const char *second);

/* In the user's language. NULL for NULL. */
char *qc_phrase_text(const char *phrase);
char *qc_phrase_english(const char *phrase);

/* A record keeps a sentence in two fields: the English, and the phrase where it has figures. This
 * replaces both by @phrase, which may be NULL. */
void qc_phrase_keep(const char *phrase, char **english, char **kept);
/* Such a pair in the user's language, or NULL. */
char *qc_phrase_show(const char *english, const char *kept);
