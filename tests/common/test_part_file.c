#include "common/files/part_file.h"
#include "tests/support/paths.h"

#include <glib/gstdio.h>
#include <utime.h>

static char *abandon_in(const char *folder)
{
    char *path = g_build_filename(folder, ".oledqc-1-oldold.part", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, "", 0, NULL));
    g_assert_cmpint(g_utime(path, &(struct utimbuf){ 0 }), ==, 0);
    return path;
}

static gboolean is_swept(const char *folder)
{
    g_autofree char *path = abandon_in(folder);
    qc_part_file_sweep(folder);
    return !g_file_test(path, G_FILE_TEST_EXISTS);
}

static void test_a_run_of_files_lists_its_folder_once(void)
{
    g_autofree char *first = qc_test_scratch_file("first", NULL);
    g_autofree char *second = qc_test_scratch_file("second", NULL);
    g_assert_true(is_swept(first));
    g_assert_false(is_swept(first));
    g_assert_true(is_swept(second));
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/part-file/a-run-of-files-lists-its-folder-once",
                    test_a_run_of_files_lists_its_folder_once);
    return g_test_run();
}
