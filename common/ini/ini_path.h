/* Paths that a file names. A relative one starts at that file, so that a timer and the app find the
 * same thing wherever they were started. */
#pragma once

#include "common/ini/ini.h"

/* The folder that holds the file, from the root. */
char *qc_ini_folder(const QcIni *ini);
/* @path from the root, with "~/" for the home folder; NULL if it is NULL or empty. */
char *qc_ini_resolve_path(const QcIni *ini, const char *path);
