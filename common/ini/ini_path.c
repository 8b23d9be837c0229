#include "common/ini/ini_path.h"

char *qc_ini_folder(const QcIni *ini)
{
    g_autofree char *file = g_canonicalize_filename(qc_ini_name(ini), NULL);
    return g_path_get_dirname(file);
}

char *qc_ini_resolve_path(const QcIni *ini, const char *path)
{
    if (!path || !*path)
        return NULL;
    g_autofree char *folder = qc_ini_folder(ini);
    g_autofree char *as_written = g_canonicalize_filename(path, folder);
    /* A database that an earlier version made in a folder named "~" must still be found. */
    if (g_str_has_prefix(path, "~/") && !g_file_test(as_written, G_FILE_TEST_EXISTS))
        return g_build_filename(g_get_home_dir(), path + 2, NULL);
    return g_steal_pointer(&as_written);
}
