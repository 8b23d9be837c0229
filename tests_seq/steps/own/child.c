#include "tests_seq/steps/own/child.h"

#include "common/text.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

enum { OUT, ERR, POLL_MS = 5, KEPT_ERROR_BYTES = 4096 };

typedef struct {
    GPid pid;
    struct pollfd pipes[2];
    GString *texts[2];
    siginfo_t end; /* si_pid is 0 while it runs */
} Child;

static void lead_own_group(gpointer unused)
{
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/* It is reaped only here, so that its group's number cannot go to another process before. */
static void child_clear(Child *child)
{
    if (child->pid > 0) {
        kill(-child->pid, SIGKILL);
        waitpid(child->pid, NULL, 0);
    }
    for (guint i = OUT; i <= ERR; i++) {
        if (child->pipes[i].fd >= 0)
            close(child->pipes[i].fd);
        g_string_free(child->texts[i], TRUE);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Child, child_clear)

/* TRUE if anything came. */
static gboolean read_pipes(Child *child, int wait_ms)
{
    gboolean came = FALSE;
    if (poll(child->pipes, 2, wait_ms) <= 0)
        return FALSE;
    for (guint i = OUT; i <= ERR; i++) {
        char chunk[16384];
        gssize size = child->pipes[i].revents ? read(child->pipes[i].fd, chunk, sizeof chunk) : -1;
        if (size == 0) {
            close(child->pipes[i].fd);
            child->pipes[i].fd = -1;
        }
        g_string_append_len(child->texts[i], chunk, MAX(size, 0));
        came |= size > 0 && i == OUT;
    }
    GString *complaints = child->texts[ERR];
    g_string_erase(complaints, 0,
                   (gssize)(complaints->len - MIN(complaints->len, KEPT_ERROR_BYTES)));
    return came;
}

/* The program runs on the wall's clock, so a virtual one is kept in step with that. */
static gboolean await_end(QcTestContext *test, Child *child, double timeout_s, GError **error)
{
    gint64 start_us = g_get_monotonic_time(), start_ns = qc_context_now(test);
    for (gboolean came = TRUE; came || !child->end.si_pid;) {
        waitid(P_PID, (id_t)child->pid, &child->end, WEXITED | WNOHANG | WNOWAIT);
        came = read_pipes(child, child->end.si_pid ? 0 : POLL_MS);
        gint64 elapsed_ns = (g_get_monotonic_time() - start_us) * 1000;
        if (child->texts[OUT]->len > QC_CHILD_LIMIT_BYTES)
            return qc_fail_because(error, QC_ERROR_STATION, "program",
                                   _("the program printed more than the limit of %d bytes"),
                                   QC_CHILD_LIMIT_BYTES);
        if (elapsed_ns > qc_seconds_to_ns(timeout_s) && (came || !child->end.si_pid))
            return qc_fail_because(error, QC_ERROR_STATION, "program",
                                   _("the program did not end within %g s"), timeout_s);
        if (!qc_context_wait_until(test, start_ns + elapsed_ns, error))
            return FALSE;
    }
    return qc_context_poll(test, error);
}

static gboolean check_status(Child *child, GError **error)
{
    if (child->end.si_code == CLD_EXITED && child->end.si_status == 0)
        return TRUE;
    g_autofree char *valid = g_strchomp(g_utf8_make_valid(child->texts[ERR]->str, -1));
    const char *last_line = strrchr(valid, '\n');
    g_autofree char *said = qc_text_excerpt(last_line ? last_line + 1 : valid);
    return qc_fail_because(error, QC_ERROR_STATION, "program",
                           child->end.si_code == CLD_EXITED
                               ? _("the program ended with status %d. %s")
                               : _("the program was killed by signal %d. %s"),
                           child->end.si_status, said);
}

char *qc_child_run(QcTestContext *test, GStrv words, GStrv environment, const char *folder,
                   double timeout_s, GError **error)
{
    g_auto(Child) child = { 0,
                            { { -1, POLLIN }, { -1, POLLIN } },
                            { g_string_new(NULL), g_string_new(NULL) } };
    g_autoptr(GError) cause = NULL;
    if (!g_spawn_async_with_pipes(folder, words, environment, G_SPAWN_DO_NOT_REAP_CHILD,
                                  lead_own_group, NULL, &child.pid, NULL, &child.pipes[OUT].fd,
                                  &child.pipes[ERR].fd, &cause)) {
        qc_fail_because(error, QC_ERROR_STATION, "program", "%s", cause->message);
        return NULL;
    }
    return await_end(test, &child, timeout_s, error) && check_status(&child, error)
               ? g_utf8_make_valid(child.texts[OUT]->str, (gssize)child.texts[OUT]->len)
               : NULL;
}
