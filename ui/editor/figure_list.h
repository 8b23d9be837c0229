/* A figure sheet as a list: each value beside its note, with a tick where it is to be confirmed. */
#pragma once

#include "station/editing/figure_sheet.h"

#include <adwaita.h>

/* The rows change @sheet, which must outlive them, and then activate the action "editor.edited".
 * Enter confirms a row and goes to the next. */
void qc_figure_list_fill(GtkListBox *list, QcFigureSheet *sheet);
/* All of it. */
char *qc_buffer_text(GtkTextBuffer *buffer);
