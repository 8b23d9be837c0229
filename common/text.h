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
