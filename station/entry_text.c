#include "station/entry_text.h"

#include <glib/gi18n.h>

#include "common/text.h"

static gboolean read_optional(const char *text, const char *what, glong limit, char **result,
                              GError **error)
{
    *result = NULL;
    if (!text)
        return TRUE;
    if (!g_utf8_validate(text, -1, NULL))
        return qc_fail(error, QC_ERROR_INPUT, _("%s must be UTF-8 text"), what);
    g_autofree char *trimmed = qc_text_trim(text);
    if (g_utf8_strlen(trimmed, -1) > limit)
        return qc_fail(error, QC_ERROR_INPUT, _("%s has at most %ld characters"), what, limit);
    if (*trimmed)
        *result = g_steal_pointer(&trimmed);
    return TRUE;
}

static char *read_required(const char *text, const char *what, glong limit, GError **error)
{
    char *result = NULL;
    if (read_optional(text, what, limit, &result, error) && !result)
        qc_fail(error, QC_ERROR_INPUT, _("%s is required"), what);
    return result;
}

char *qc_entry_name(const char *text, const char *what, GError **error)
{
    return read_required(text, what, QC_MAX_NAME_CHARACTERS, error);
}

char *qc_entry_reason(const char *text, const char *what, GError **error)
{
    return read_required(text, what, QC_MAX_NOTE_CHARACTERS, error);
}

gboolean qc_entry_note(const char *text, const char *what, char **note, GError **error)
{
    return read_optional(text, what, QC_MAX_NOTE_CHARACTERS, note, error);
}

gboolean qc_entry_optional_name(const char *text, const char *what, char **name, GError **error)
{
    return read_optional(text, what, QC_MAX_NAME_CHARACTERS, name, error);
}
