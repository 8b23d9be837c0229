/* A PDF's text, by Poppler's pdftotext. It runs as a process of its own, so that a hostile file
 * can neither crash the station nor keep it busy. */
#pragma once

#include "common/error.h"

gboolean qc_is_pdf(GBytes *bytes);
/* With its columns lined up by blanks, and cut off at @most_bytes. Fails for a scan. */
char *qc_pdf_text(const char *name, GBytes *pdf, gsize most_bytes, GError **error);
