/* The electrical half of a profile: limits, test conditions and init lists. For profile.c. */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/profile/profile.h"

/* Reads [absolute maximum], [both], [pump] and [external]. Needs the controller and the size. */
gboolean qc_profile_read_tables(QcProfile *profile, QcIni *ini, GError **error) QC_MUST_CHECK;
