/* The libFuzzer entry points. $OLEDQC_FUZZ_TARGET names the target. */
#include "tests/fuzz/targets.h"

#include <stdlib.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static const QcFuzzTarget *target;

/* GLib's own fatal warnings raise SIGTRAP, at which libFuzzer does not save the input. */
static void abort_at_warning(const char *domain, GLogLevelFlags level, const char *message,
                             gpointer unused)
{
    g_log_default_handler(domain, level, message, NULL);
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
        abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    g_log_set_default_handler(abort_at_warning, NULL);
    for (target = qc_fuzz_targets; target->name; target++)
        if (g_strcmp0(target->name, g_getenv("OLEDQC_FUZZ_TARGET")) == 0)
            return 0;
    g_printerr("OLEDQC_FUZZ_TARGET must name a folder of tests/fuzz/corpus\n");
    exit(2);
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(data, size);
    target->run(input);
    return 0;
}
