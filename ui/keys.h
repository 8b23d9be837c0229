/* Sees every key before any widget does, so that a scan lands whatever has the focus and never
 * presses a button, and a held foot switch counts once. */
#pragma once

#include "ui/page.h"

/* @current gives the page that keys are for, or NULL. Lives as long as @window. */
void qc_keys_attach(GtkWindow *window, QcPage *(*current)(GtkWindow *window));
