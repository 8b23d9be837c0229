/* Text as people save it, turned into UTF-8 with LF line ends. */
#pragma once

#include "common/error.h"

typedef struct {
    char *utf8;       /* no byte-order mark, no NUL inside */
    char *encoding;   /* what it was read as */
    gboolean guessed; /* a legacy encoding chosen by best guess: tell the user */
} QcText;

/* @name stands in messages. @encoding is the user's override, or NULL to detect it. */
QcText *qc_text_decode(const char *name, const guint8 *bytes, gsize size, const char *encoding,
                       GError **error);
/* Refuses a file over @limit_bytes without reading it whole. */
QcText *qc_text_load(const char *path, gsize limit_bytes, const char *encoding, GError **error);
void qc_text_free(QcText *text);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcText, qc_text_free)

/* A whole file, or a pipe's contents, under the same limit. */
GBytes *qc_file_load(const char *path, gsize limit_bytes, GError **error);

/* @utf8 with full-width forms as ASCII, every kind of blank as a space, invisible marks dropped and
 * both ends trimmed. */
char *qc_text_fold(const char *utf8);
/* As qc_text_fold(), but changes nothing between the first and the last visible character. */
char *qc_text_trim(const char *utf8);
/* Folded, in lower case and with single spaces: the form in which names are compared. */
char *qc_text_name(const char *utf8);
/* The start of @text, fit to stand in a one-line message. */
char *qc_text_excerpt(const char *text);
/* The one of the NULL-terminated @names that @word is likely a slip for, or NULL. */
const char *qc_text_nearest(const char *word, const char *const *names);
