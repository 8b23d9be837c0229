/* A profile's text as an INI file. Its `init` is pasted code, which the plain parser refuses. */
#pragma once

#include "common/ini/ini.h"

QcIni *qc_profile_ini_parse(const char *name, const char *utf8, GError **error);
/* By id or path, as for qc_profile_load(). */
QcIni *qc_profile_ini_open(const char *id_or_path, const char *encoding, GError **error);
