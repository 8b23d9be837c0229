/* A sketch of a module with one cosmetic finding on it. */
#pragma once

#include <gtk/gtk.h>

/* @item is the finding's name on the command line, such as "scratch". */
GtkWidget *qc_finding_drawing_new(const char *item);
