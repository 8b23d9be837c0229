/* Runs every kept input, whole and cut short, through its target. Needs no libFuzzer. */
#include "common/text.h"
#include "tests/fuzz/targets.h"
#include "tests/support/paths.h"

enum { CUTS = 16 };

static void test_corpus(gconstpointer data)
{
    const QcFuzzTarget *target = data;
    g_autofree char *corpus = qc_test_source_file("tests/fuzz/corpus");
    g_autofree char *folder = g_build_filename(corpus, target->name, NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;
    g_assert_nonnull(listing);
    for (const char *name; (name = g_dir_read_name(listing)); count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GBytes) input = qc_file_load(path, 1 << 20, NULL);
        g_test_message("%s", path);
        g_assert_nonnull(input);
        for (gsize cut = 0; cut <= CUTS; cut++) {
            g_autoptr(GBytes) start =
                g_bytes_new_from_bytes(input, 0, g_bytes_get_size(input) * cut / CUTS);
            target->run(start);
        }
    }
    g_assert_cmpuint(count, >, 0);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    for (const QcFuzzTarget *target = qc_fuzz_targets; target->name; target++) {
        g_autofree char *path = g_strconcat("/corpus/", target->name, NULL);
        g_test_add_data_func(path, target, test_corpus);
    }
    return g_test_run();
}
