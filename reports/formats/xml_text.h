/* Text inside XML 1.0. */
#pragma once

#include <glib.h>

/* Escapes @text so that a parser gives it back unchanged, line breaks and tabs included. What XML
 * cannot carry (control bytes, U+FFFE, U+FFFF, bytes that are not UTF-8) becomes U+FFFD. */
void qc_xml_append_text(GString *out, const char *text);
