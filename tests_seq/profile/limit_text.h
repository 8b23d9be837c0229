/* A limit as engineers write it:
 *
 *     min 1.65 V, typ 2.8 V, max 3.3 V      3.5 ~ 4.2 V, typ 3.8 V      12 V ± 5 %
 *     - / 25 / 32 mA                        <= 32 mA                    max 20 uA, warn 10 uA */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/record/record.h"

/* An absent key leaves @limit alone. `warn` is refused. */
gboolean qc_profile_read_limit(QcIni *ini, const char *section, const char *key, const char *unit,
                               QcLimit *limit, GError **error) QC_MUST_CHECK;
/* Also takes `warn`, `warn min` and `warn max`, which fill the min and max of @warning. A bare
 * `warn` is a ceiling for a current and a floor for light; else its side of `typ` decides. */
gboolean qc_profile_read_warned_limit(QcIni *ini, const char *section, const char *key,
                                      const char *unit, QcLimit *limit, QcLimit *warning,
                                      GError **error) QC_MUST_CHECK;

gboolean qc_limit_has_figure(const QcLimit *limit);
/* Whether @value is under the min or over the max. */
gboolean qc_limit_is_passed(const QcLimit *limit, double value);
/* "typ 25 mA, max 32 mA", which reads back as the same limit. */
char *qc_limit_write(const QcLimit *limit, const char *unit);
