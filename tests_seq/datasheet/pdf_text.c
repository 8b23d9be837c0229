#include "tests_seq/datasheet/pdf_text.h"

#include "common/child_environment.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MOST_PAGES "200"
#define MOST_CPU_S 20
#define MOST_MEMORY_BYTES (1UL << 30)
#define LEAST_LETTERS 40 /* a scan may still carry a page number or a stamp */

gboolean qc_is_pdf(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    return size > 0 && memmem(data, MIN(size, 1024), "%PDF-", 5) != NULL;
}

static void limit_child(gpointer unused)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){ MOST_CPU_S, MOST_CPU_S });
    setrlimit(RLIMIT_DATA, &(struct rlimit){ MOST_MEMORY_BYTES, MOST_MEMORY_BYTES });
}

static GSubprocess *start(const char *name, GBytes *pdf, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_auto(GStrv) environment = qc_child_environment();
    g_subprocess_launcher_set_environ(launcher, environment);
    gsize size = 0;
    const char *data = g_bytes_get_data(pdf, &size);
    int input = memfd_create("pdf", MFD_CLOEXEC);
    g_subprocess_launcher_take_stdin_fd(launcher, input);
    g_subprocess_launcher_set_child_setup(launcher, limit_child, NULL, NULL);
    if (input < 0 || pwrite(input, data, size, 0) != (gssize)size) {
        qc_fail(error, QC_ERROR_STATION, _("%s: there is no memory to read it"), name);
        return NULL;
    }
    GSubprocess *child = g_subprocess_launcher_spawn(launcher, NULL, "pdftotext", "-layout", "-enc",
                                                     "UTF-8", "-l", MOST_PAGES, "-", "-", NULL);
    if (!child)
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: reading a PDF needs pdftotext; install poppler-utils, or give the text"),
                name);
    return child;
}

static gboolean has_text(const char *text)
{
    guint letters = 0;
    for (const char *p = text; *p && letters < LEAST_LETTERS; p = g_utf8_next_char(p))
        letters += g_unichar_isalpha(g_utf8_get_char(p));
    return letters == LEAST_LETTERS;
}

char *qc_pdf_text(const char *name, GBytes *pdf, gsize most_bytes, GError **error)
{
    g_autoptr(GSubprocess) child = start(name, pdf, error);
    if (!child)
        return NULL;
    g_autofree char *bytes = g_malloc(most_bytes);
    gsize size = 0;
    g_input_stream_read_all(g_subprocess_get_stdout_pipe(child), bytes, most_bytes, &size, NULL,
                            NULL);
    if (size == most_bytes)
        g_subprocess_force_exit(child);
    if (!g_subprocess_wait_check(child, NULL, NULL) && size < most_bytes) {
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: this PDF cannot be read: it is damaged, has a password or is too intricate"),
                name);
        return NULL;
    }
    g_autofree char *text = g_utf8_make_valid(bytes, (gssize)size);
    if (has_text(text))
        return g_steal_pointer(&text);
    qc_fail(error, QC_ERROR_INPUT,
            _("%s: this PDF has no text, so it is probably a scan. Ask the maker for the original, "
              "or run it through OCR and check every figure"),
            name);
    return NULL;
}
