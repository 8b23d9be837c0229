/* The one window: header bar, pages, dialogs and notices. Closing it first powers every socket
 * down.
 */
#pragma once

#include <adwaita.h>

#define QC_TYPE_WINDOW (qc_window_get_type())
G_DECLARE_FINAL_TYPE(QcWindow, qc_window, QC, WINDOW, AdwApplicationWindow)

/* Needs a session, open or not. */
GtkWindow *qc_window_new(GtkApplication *application);
/* As qc_editor_pane_unsaved(). While there are any, closing the window asks first. */
char *qc_window_unsaved(GtkWindow *window);
/* Closes it without asking, once every test has stopped. */
void qc_window_end(GtkWindow *window);
