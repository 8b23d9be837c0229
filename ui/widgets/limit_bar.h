/* A reading as a dot on a bar between its limits. */
#pragma once

#include "tests_seq/record/record.h"

#include <gtk/gtk.h>

/* Keeps the numbers of @measurement only. */
GtkWidget *qc_limit_bar_new(const QcMeasurement *measurement);
