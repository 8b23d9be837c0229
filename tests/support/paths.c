#include "tests/support/paths.h"

void qc_test_init(int *argc, char ***argv)
{
    g_unsetenv("OLEDQC_STATION");
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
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

/* GLib 2.74 leaks the folder names that it sets for each test. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:g_set_user_dirs\n";
}
