/* A module's init list: its commands one by one, and what they set up. */
#pragma once

#include "tests_seq/controllers/controller.h"

typedef struct {
    guint8 bytes[8]; /* the opcode, then its arguments */
    guint count;
    guint line; /* of the text, from 1; 0 for one that the station adds */
    const QcOpcodes *kind;
    gboolean sent; /* not "display on", which waits for the panel rail, nor a foreign command */
} QcInitCommand;

typedef struct QcInitList {
    const QcController *controller;
    GArray *commands;
    GPtrArray *notes; /* translated sentences: what was left out or added, and what looks wrong */
    gboolean pump_on, page_addressing;
    guint lines;    /* that are scanned */
    gint64 scan_ns; /* nominal: parts differ by 10 % */
} QcInitList;

/* @text is in any form that qc_init_code_read() takes. On a failure, @line is the one at fault. */
QcInitList *qc_init_list_read(const QcController *controller, const char *text, guint *line,
                              GError **error);
void qc_init_list_free(QcInitList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcInitList, qc_init_list_free)

/* Holds the list against the glass and the supply, and may add to it and to its notes. */
gboolean qc_init_list_fit(QcInitList *list, guint width, guint height, gboolean pumped,
                          GError **error) QC_MUST_CHECK;
/* What is sent to the module. */
GBytes *qc_init_list_bytes(const QcInitList *list);

/* In init_words.c. "Scan 64 rows", translated. */
char *qc_init_command_words(const QcController *controller, const QcInitCommand *command);
/* "A8 3F". */
char *qc_init_hex(const guint8 *bytes, gsize count);
