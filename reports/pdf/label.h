/* The label for a lot's box: 100 by 50 mm, with its verdict and a QR code. The code holds the lot's
 * name alone, in UTF-8, so that a scan finds the lot. */
#pragma once

#include "db/lots/lot.h"

/* Both write @path whole or not at all. */
gboolean qc_label_write_pdf(const QcLot *lot, const char *path, GError **error) QC_MUST_CHECK;
/* ZPL II for 203 dpi. The label goes as one graphic, so the printer needs no Chinese font, and no
 * text of a user's can become a command. */
gboolean qc_label_write_zpl(const QcLot *lot, const char *path, GError **error) QC_MUST_CHECK;
