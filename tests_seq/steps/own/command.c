#include "tests_seq/steps/own/command.h"

#include <glib/gi18n.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 20 };

char *qc_command_program(const char *const *words, const char *folder, GError **error)
{
    g_autofree char *path = strchr(words[0], '/') ? g_canonicalize_filename(words[0], folder)
                                                  : g_find_program_in_path(words[0]);
    if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
        g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer(&path);
    qc_fail_because(error, QC_ERROR_STATION, "program",
                    _("the program %s is missing, or may not be run"), path ? path : words[0]);
    return NULL;
}

char *qc_command_subject(const char *const *words, const char *folder, GError **error)
{
    g_autofree char *program = qc_command_program(words, folder, error);
    g_autofree char *name = program ? g_path_get_basename(program) : NULL;
    if (!program ||
        !g_regex_match_simple("^(python|perl|ruby|node|lua|tclsh|Rscript|(ba|da|z)?sh)[0-9.]*$",
                              name, 0, 0))
        return g_steal_pointer(&program);
    const char *const *word = words + 1;
    while (*word && **word == '-')
        word++;
    g_autofree char *script = *word ? g_canonicalize_filename(*word, folder) : NULL;
    return script && g_file_test(script, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&script)
                                                                 : g_steal_pointer(&program);
}

char *qc_command_hash(const char *path, QcTestContext *test, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, &cause);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree guchar *chunk = g_malloc(CHUNK_BYTES);
    gssize size = 0;
    while (stream && (size = g_input_stream_read(G_INPUT_STREAM(stream), chunk, CHUNK_BYTES, NULL,
                                                 &cause)) > 0) {
        g_checksum_update(sum, chunk, size);
        if (test && !qc_context_poll(test, error))
            return NULL;
    }
    if (!cause)
        return g_strdup(g_checksum_get_string(sum));
    qc_fail_because(error, QC_ERROR_STATION, "program", "%s", cause->message);
    return NULL;
}
