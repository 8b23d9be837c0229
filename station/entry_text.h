/* Checks on the names and reasons that people type or scan. @what stands in the message, such as
 * "a serial". Each returns the text without the blanks around it. */
#pragma once

#include "common/error.h"

#define QC_MAX_NAME_CHARACTERS 200
#define QC_MAX_NOTE_CHARACTERS 4000

/* Not empty, and valid UTF-8 within the limit. */
char *qc_entry_name(const char *text, const char *what, GError **error);
char *qc_entry_reason(const char *text, const char *what, GError **error);
/* The same, but NULL or blank text succeeds and gives NULL. */
gboolean qc_entry_optional_name(const char *text, const char *what, char **name, GError **error)
    QC_MUST_CHECK;
gboolean qc_entry_note(const char *text, const char *what, char **note, GError **error)
    QC_MUST_CHECK;
