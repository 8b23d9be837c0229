#include "station/cli/operator_prompt.h"

#include <poll.h>
#include <unistd.h>

/* A byte at a time, so that nothing meant for a later question is taken. */
static gboolean await_enter(GCancellable *stop)
{
    gboolean quit = FALSE;
    while (!g_cancellable_is_cancelled(stop)) {
        char key;
        if (poll(&(struct pollfd){ STDIN_FILENO, POLLIN }, 1, 100) <= 0)
            continue;
        if (read(STDIN_FILENO, &key, 1) != 1)
            return FALSE;
        if (key == '\n')
            return !quit;
        quit |= g_ascii_tolower(key) == 'q';
    }
    return FALSE;
}

gboolean qc_cli_prompt_operator(QcCli *cli, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    gboolean hands_needed = !cli->settings->simulated;
    g_printerr("%s%s", text,
               hands_needed ? " Then press Enter, or q and Enter to leave off. " : "\n");
    return hands_needed ? await_enter(cli->stop) : !g_cancellable_is_cancelled(cli->stop);
}
