/* Text that leaves the station, with what may be a secret taken out. */
#pragma once

#include <glib.h>

/* @utf8 less the user, password and query of each URL, and less the value after a name or flag
 * that says password, token, secret or key. */
char *qc_redact(const char *utf8);
