/* A file's keys as rows, each beside the comment above it. In a draft that comment is the
 * datasheet's line, and the draft is confirmed by confirming every row. Any one thread. */
#pragma once

#include "common/ini/ini.h"

typedef struct {
    char *section, *key;
    char *value; /* "" for a gap */
    char *note;  /* may be "" */
    gboolean is_code, changed, confirmed;
    char *written; /* private: the text with the changed rows up to this one, or NULL */
} QcSheetFigure;

typedef struct {
    char *text;          /* as it was read */
    GPtrArray *figures;  /* QcSheetFigure, in file order */
    gboolean confirming; /* the text is an unconfirmed draft */
    QcIni
        *edited; /* private: the text that was edited last, which the next keystroke edits again */
} QcFigureSheet;

/* A text that is no INI file has no rows. */
QcFigureSheet *qc_figure_sheet_new(const char *text);
void qc_figure_sheet_free(QcFigureSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcFigureSheet, qc_figure_sheet_free)

/* A new value takes the row's confirmation back. "" takes the key out. */
void qc_sheet_figure_set(QcSheetFigure *figure, const char *value);
/* The text with the changed rows, and all its comments. Only the rows from the first that has been
 * set since the last call are written anew. */
char *qc_figure_sheet_text(QcFigureSheet *sheet, GError **error);
