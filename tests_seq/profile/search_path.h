/* Finds a profile or a sequence: by path, in the user's folder, or among the shipped ones. */
#pragma once

#include "common/ini/ini.h"

/* @folder is "modules" or "sequences". */
QcIni *qc_catalogue_open(const char *folder, const char *name_or_path, const char *encoding,
                         const QcIniCode *code, GError **error);
GStrv qc_catalogue_list(const char *folder);
/* $XDG_CONFIG_HOME/oledqc/FOLDER */
char *qc_catalogue_user_folder(const char *folder);
/* The path of the file of that name there, in any letter case; NULL if there is none. */
char *qc_catalogue_user_file(const char *folder, const char *name);
