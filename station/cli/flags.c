#include "station/cli/flags.h"

#include "common/quantity.h"
#include "common/text.h"

gboolean qc_flag_uint(const char *flag, const char *text, guint min, guint max, guint *value,
                      GError **error)
{
    guint64 number = 0;
    if (!text)
        return TRUE;
    if (g_ascii_string_to_unsigned(text, 10, min, max, &number, NULL)) {
        *value = (guint)number;
        return TRUE;
    }
    g_autofree char *excerpt = qc_text_excerpt(text);
    return qc_fail(error, QC_ERROR_INPUT, "%s takes a whole number from %u to %u, not \"%s\"", flag,
                   min, max, excerpt);
}

gboolean qc_flag_choice(const char *flag, const char *text, const char *const *choices,
                        guint *value, GError **error)
{
    if (!text)
        return TRUE;
    for (guint i = 0; choices[i]; i++) {
        if (g_ascii_strcasecmp(text, choices[i]) == 0) {
            *value = i;
            return TRUE;
        }
    }
    g_autofree char *excerpt = qc_text_excerpt(text);
    g_autofree char *list = g_strjoinv(", ", (char **)choices);
    return qc_fail(error, QC_ERROR_INPUT, "%s is one of %s, not \"%s\"", flag, list, excerpt);
}

gboolean qc_flag_quantity(const char *flag, const char *text, const char *unit, double *value,
                          GError **error)
{
    if (!text || qc_quantity_parse(text, "", value, NULL) ||
        qc_quantity_parse(text, unit, value, error))
        return TRUE;
    g_prefix_error(error, "%s: ", flag);
    return FALSE;
}
