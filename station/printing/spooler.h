/* The thread that takes labels from the queue to the printer, and tries again while that is dead.
 * Several programs may run one on the same database. */
#pragma once

#include "station/printing/print_queue.h"

typedef struct QcSpooler QcSpooler;

typedef struct {
    /* It leaves the printer alone until a label is added after this moment. */
    gboolean only_if_added;
    /* Called on the spooler's thread when the queue may have changed; may be NULL. */
    void (*changed)(gpointer data);
    gpointer data;
} QcSpoolerOptions;

/* @settings has a printer's address. */
QcSpooler *qc_spooler_start(QcSettings *settings, const char *db_path, QcSpoolerOptions options,
                            GError **error);
/* Has it try now. Without this it finds new labels within two seconds. */
void qc_spooler_wake(QcSpooler *self);
/* Gives it up to @patience_us to see the labels printed, then ends and frees it. FALSE if it never
 * had anything to do. */
gboolean qc_spooler_finish(QcSpooler *self, gint64 patience_us);
