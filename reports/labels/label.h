/* Labels of 100 by 50 mm: one for a lot's box, and a tag for a failed unit. The QR code holds the
 * lot's name or the serial alone, in UTF-8, so that a scan finds the record. */
#pragma once

#include "db/results/results.h"

typedef struct QcLabel QcLabel;

/* In the user's language. */
QcLabel *qc_label_of_lot(const QcLot *lot);
QcLabel *qc_label_of_unit(const QcStoredRecord *result);
void qc_label_free(QcLabel *label);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLabel, qc_label_free)

/* Both fail if the name is too long for a code. */
GBytes *qc_label_pdf(const QcLabel *label, GError **error);
/* ZPL II for a head of 8 or 12 @dots_per_mm (203 or 300 dpi). Text and code are the printer's own
 * where they are ASCII, and small graphics otherwise, so it needs no Chinese font. No text of a
 * user's can become a command. */
GBytes *qc_label_zpl(const QcLabel *label, guint dots_per_mm, GError **error);
/* Writes @path whole or not at all: ZPL, or a PDF where @dots_per_mm is 0. */
gboolean qc_label_save(const QcLabel *label, guint dots_per_mm, const char *path, GError **error)
    QC_MUST_CHECK;
