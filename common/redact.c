#include "common/redact.h"

#define VALUE "(?:\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s\"',]+)"
#define SECRET_WORD "(?:passw|passphrase|pwd|-pw\\b|token|secret|api[-_]?key|credential)"

char *qc_redact(const char *utf8)
{
    static const char *const secrets[] = {
        "://\\K[^\\s/]*(?=@)",
        "://[^\\s?\"]*\\?\\K[^\\s\"]+",
        SECRET_WORD "[\\w-]*[ \\t]*[=:][ \\t]*\\K" VALUE,
        "--[\\w-]*" SECRET_WORD "[\\w-]*[ \\t]+\\K" VALUE,
        "\\b(?:bearer|basic)[ \\t]+\\K[\\w.~+/=-]{8,}",
    };
    char *text = g_utf8_make_valid(utf8, -1);
    for (gsize i = 0; i < G_N_ELEMENTS(secrets); i++) {
        g_autoptr(GRegex) secret = g_regex_new(secrets[i], G_REGEX_CASELESS, 0, NULL);
        g_autofree char *before = text;
        text = g_regex_replace_literal(secret, before, -1, 0, "removed", 0, NULL) ?: g_strdup("");
    }
    return text;
}
