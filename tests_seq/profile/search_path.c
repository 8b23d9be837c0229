#include "tests_seq/profile/search_path.h"

#include "common/files/resource.h"

#include <glib/gi18n.h>
#include <string.h>

#define SUFFIX ".ini"

char *qc_catalogue_user_folder(const char *folder)
{
    return g_build_filename(g_get_user_config_dir(), "oledqc", folder, NULL);
}

/* "a.INI" gives "a"; any other kind of file gives NULL. */
static char *stem_of(const char *file)
{
    gsize length = strlen(file), suffix = strlen(SUFFIX);
    if (length <= suffix || file[0] == '.' ||
        g_ascii_strcasecmp(file + length - suffix, SUFFIX) != 0)
        return NULL;
    return g_strndup(file, length - suffix);
}

static GStrv list_user_files(const char *folder)
{
    g_autofree char *path = qc_catalogue_user_folder(folder);
    g_autoptr(GDir) directory = g_dir_open(path, 0, NULL);
    g_autoptr(GStrvBuilder) files = g_strv_builder_new();
    for (const char *file = NULL; directory && (file = g_dir_read_name(directory));)
        g_strv_builder_add(files, file);
    return g_strv_builder_end(files);
}

static const char *find_file(char *const *files, const char *name)
{
    for (; *files; files++) {
        g_autofree char *stem = stem_of(*files);
        if (stem && g_ascii_strcasecmp(stem, name) == 0)
            return *files;
    }
    return NULL;
}

static int compare_names(gconstpointer left, gconstpointer right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

GStrv qc_catalogue_list(const char *folder)
{
    g_auto(GStrv) own = list_user_files(folder);
    g_auto(GStrv) shipped = qc_resource_list(folder);
    GPtrArray *names = g_ptr_array_new();
    for (char **file = own; *file; file++) {
        char *stem = stem_of(*file);
        if (stem)
            g_ptr_array_add(names, stem);
    }
    for (char **file = shipped; *file; file++) {
        g_autofree char *stem = stem_of(*file);
        if (!find_file(own, stem))
            g_ptr_array_add(names, g_steal_pointer(&stem));
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

char *qc_catalogue_user_file(const char *folder, const char *name)
{
    g_auto(GStrv) own = list_user_files(folder);
    g_autofree char *user_folder = qc_catalogue_user_folder(folder);
    const char *file = find_file(own, name);
    return file ? g_build_filename(user_folder, file, NULL) : NULL;
}

QcIni *qc_catalogue_open(const char *folder, const char *name_or_path, const char *encoding,
                         const QcIniCode *code, GError **error)
{
    g_autofree char *own = qc_catalogue_user_file(folder, name_or_path);
    if (own)
        return qc_ini_load_with_code(own, encoding, code, error);
    g_auto(GStrv) shipped = qc_resource_list(folder);
    const char *file = find_file(shipped, name_or_path);
    if (file) {
        g_autofree char *path = g_build_filename(folder, file, NULL);
        g_autofree char *text = qc_resource_text(path);
        return qc_ini_parse_with_code(path, text, code, error);
    }
    g_autofree char *stem = stem_of(name_or_path);
    if (stem || strchr(name_or_path, '/') || g_file_test(name_or_path, G_FILE_TEST_IS_REGULAR))
        return qc_ini_load_with_code(name_or_path, encoding, code, error);

    g_auto(GStrv) names = qc_catalogue_list(folder);
    g_autofree char *known = g_strjoinv(", ", names);
    qc_fail(error, QC_ERROR_NOT_FOUND, _("\"%s\" is neither a file nor one of the %s: %s"),
            name_or_path, folder, known);
    return NULL;
}
