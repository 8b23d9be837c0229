/* Asks for a datasheet and the new module's id, and drafts its profile. */
#pragma once

#include <glib.h>

/* @path may be NULL. @drafted is called with the id once the form has closed. */
void qc_form_datasheet(const char *path, void (*drafted)(gpointer data, const char *id),
                       gpointer data);
