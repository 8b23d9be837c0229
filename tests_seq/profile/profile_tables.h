/* The electrical half of a profile: limits, test conditions and init lists. For profile.c. */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/profile/profile.h"

/* Reads "min 1.65 V, typ 2.8 V, max 3.3 V". An absent key leaves @limit alone. */
gboolean qc_profile_read_limit(QcIni *ini, const char *section, const char *key, const char *unit,
                               QcLimit *limit, GError **error) QC_MUST_CHECK;
/* Reads [absolute maximum], [both], [pump] and [external]. Needs the controller and the size. */
gboolean qc_profile_read_tables(QcProfile *profile, QcIni *ini, GError **error) QC_MUST_CHECK;
