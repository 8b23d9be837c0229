/* The dates and values of a socket's calibration, in words. */
#pragma once

#include <gtk/gtk.h>

/* Reads them on the database worker, and then fills @grid. */
void qc_trust_facts_show(GtkGrid *grid, guint socket, const char *module);
