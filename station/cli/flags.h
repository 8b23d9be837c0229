/* Reading the values of flags. A flag that was not given (NULL) leaves @value alone. */
#pragma once

#include "common/error.h"

/* Decimal digits only: GLib's own integer flags would read 0810 as octal. */
gboolean qc_flag_uint(const char *flag, const char *text, guint min, guint max, guint *value,
                      GError **error) QC_MUST_CHECK;
/* @value becomes an index into the NULL-terminated @choices; letter case is ignored. */
gboolean qc_flag_choice(const char *flag, const char *text, const char *const *choices,
                        guint *value, GError **error) QC_MUST_CHECK;
/* A number, with or without its @unit. */
gboolean qc_flag_quantity(const char *flag, const char *text, const char *unit, double *value,
                          GError **error) QC_MUST_CHECK;
