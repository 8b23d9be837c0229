#include "tests/support/paths.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#include <stdio.h>

/* GLib 2.74 sets new folder names for each test and drops the old ones on purpose. */
static void keep_folder_names(void)
{
    const void *names[] = {
        g_get_home_dir(),         g_get_user_cache_dir(),     g_get_user_config_dir(),
        g_get_user_data_dir(),    g_get_user_state_dir(),     g_get_user_runtime_dir(),
        g_get_system_data_dirs(), g_get_system_config_dirs(),
    };
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        __lsan_ignore_object(names[i]);
}

/* It has no hook between tests but the printing of a result. */
static void print_and_keep_folder_names(const char *text)
{
    fputs(text, stdout);
    fflush(stdout);
    if (g_str_has_prefix(text, "ok") || g_str_has_prefix(text, "not ok"))
        keep_folder_names();
}
#endif

void qc_test_init(int *argc, char ***argv)
{
    g_unsetenv("OLEDQC_STATION");
#ifdef __SANITIZE_ADDRESS__
    keep_folder_names();
#endif
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
#ifdef __SANITIZE_ADDRESS__
    if (glib_check_version(2, 76, 0))
        g_set_print_handler(print_and_keep_folder_names);
#endif
}

char *qc_test_source_file(const char *name)
{
    const char *checkout = g_getenv("G_TEST_SRCDIR");
    return g_build_filename(checkout ? checkout : ".", name, NULL);
}

char *qc_test_reference_file(const char *name)
{
    g_autofree char *relative = g_build_filename("..", "shared", "data", name, NULL);
    g_autofree char *path = qc_test_source_file(relative);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_test_skip("the reference data is not beside this checkout");
    return NULL;
}

char *qc_test_scratch_file(const char *name, const char *contents)
{
    char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    if (contents)
        g_assert_true(g_file_set_contents(path, contents, -1, NULL));
    return path;
}
