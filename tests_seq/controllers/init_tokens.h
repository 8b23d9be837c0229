/* Pasted init code as tokens, less its comments, declarations and other trimmings. */
#pragma once

#include "common/error.h"

typedef struct {
    char *text; /* a word, a number, an escape such as \xAE, or one sign */
    guint line;
} QcToken;

typedef struct {
    GArray *tokens;      /* ends with an empty one */
    GHashTable *defines; /* name -> the text of its number; NULL for a loop's variable */
    gboolean decimal;    /* it is source code, where 63 is not 0x63 */
} QcTokens;

gboolean qc_init_tokens_read(QcTokens *tokens, const char *text, guint *line, GError **error)
    QC_MUST_CHECK;
void qc_init_tokens_clear(QcTokens *tokens);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcTokens, qc_init_tokens_clear)

/* The number that @word stands for, or -1. */
int qc_init_tokens_value(const QcTokens *tokens, const char *word);
