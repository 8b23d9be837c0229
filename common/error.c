#include "common/error.h"

#include "common/language.h"
#include "common/phrase.h"

#include <glib/gi18n.h>

typedef struct {
    const char *cause;
    char *phrase;
    char *message; /* as first worded, to tell what was put before it since */
} QcErrorPrivate;

static void qc_error_private_init(QcErrorPrivate *extra)
{
    *extra = (QcErrorPrivate){ 0 };
}

static void qc_error_private_copy(const QcErrorPrivate *from, QcErrorPrivate *to)
{
    *to = (QcErrorPrivate){ from->cause, g_strdup(from->phrase), g_strdup(from->message) };
}

static void qc_error_private_clear(QcErrorPrivate *extra)
{
    g_free(extra->phrase);
    g_free(extra->message);
}

G_DEFINE_EXTENDED_ERROR(QcError, qc_error)

gboolean qc_fail_valist(GError **error, QcErrorCode code, const char *cause, const char *format,
                        va_list arguments)
{
    if (!error)
        return FALSE;
    char *phrase = qc_phrase_valist(qc_language_source(format), arguments);
    char *message = qc_phrase_text(phrase);
    GError *made = g_error_new_literal(QC_ERROR, code, message);
    *qc_error_get_private(made) = (QcErrorPrivate){ cause, phrase, message };
    g_propagate_error(error, made);
    return FALSE;
}

gboolean qc_fail(GError **error, QcErrorCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    qc_fail_valist(error, code, NULL, format, arguments);
    va_end(arguments);
    return FALSE;
}

gboolean qc_fail_because(GError **error, QcErrorCode code, const char *cause, const char *format,
                         ...)
{
    va_list arguments;
    va_start(arguments, format);
    qc_fail_valist(error, code, cause, format, arguments);
    va_end(arguments);
    return FALSE;
}

const char *qc_error_cause(const GError *error)
{
    return error && error->domain == QC_ERROR ? qc_error_get_private(error)->cause : NULL;
}

char *qc_error_phrase(const GError *error)
{
    const QcErrorPrivate *extra = error->domain == QC_ERROR ? qc_error_get_private(error) : NULL;
    if (!extra || !extra->phrase || !g_str_has_suffix(error->message, extra->message))
        return g_strdup(qc_language_source(error->message));
    g_autofree char *prefix =
        g_strndup(error->message, strlen(error->message) - strlen(extra->message));
    return qc_phrase_join(*prefix ? qc_language_source(prefix) : NULL, "", extra->phrase);
}
