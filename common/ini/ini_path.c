#include "common/ini/ini_path.h"

char *qc_ini_folder(const QcIni *ini)
{
    g_autofree char *file = g_canonicalize_filename(qc_ini_name(ini), NULL);
    return g_path_get_dirname(file);
}

char *qc_ini_resolve_path(const QcIni *ini, const char *path)
{
    g_autofree char *folder = qc_ini_folder(ini);
    return path && *path ? g_canonicalize_filename(path, folder) : NULL;
}
