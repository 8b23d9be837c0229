/* The operator's questions on a terminal. Nothing here blocks, since a module is powered. */
#include "common/quantity.h"
#include "station/cli/request_flags.h"

#include "tests_seq/record/defect_kinds.h"
#include <math.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#define POLL_MS 5 /* also keeps a virtual clock from spinning while a person thinks */

static struct {
    const char *unit; /* NULL while a pattern is judged */
    gboolean yes_or_no;
    char line[64];
    gsize length;
} asking;

static void prompt(void)
{
    if (asking.unit) {
        g_printerr("Value%s%s, or Enter to leave it out: ", *asking.unit ? " in " : "",
                   asking.unit);
        return;
    }
    if (asking.yes_or_no) {
        g_printerr("y or n: ");
        return;
    }
    g_printerr("y good");
    for (guint i = 0; i < QC_PATTERN_DEFECT_KINDS; i++)
        g_printerr(", %u %s", i + 1, qc_defect_kinds[i].name);
    g_printerr(": ");
}

static void ask(gpointer stop, const QcQuestion *question)
{
    if (!question)
        return;
    /* A key pressed before the pattern showed is no judgement of it. A script's pipe is kept. */
    if (tcflush(STDIN_FILENO, TCIFLUSH) == 0)
        asking.length = 0;
    asking.unit = question->lit ? NULL : question->unit;
    asking.yes_or_no = !question->lit && !question->unit;
    g_printerr("\n%s\n", question->text);
    prompt();
}

static gboolean read_line(GCancellable *stop)
{
    struct pollfd input = { STDIN_FILENO, POLLIN };
    for (guint count = 0; count < sizeof asking.line && poll(&input, 1, POLL_MS) > 0; count++) {
        char byte = 0;
        if (read(STDIN_FILENO, &byte, 1) != 1) {
            g_printerr("\nThe input ended before an answer came.\n");
            g_cancellable_cancel(stop);
            return FALSE;
        }
        if (byte == '\n') {
            asking.line[asking.length] = '\0';
            asking.length = 0;
            return TRUE;
        }
        if (asking.length + 1 < sizeof asking.line)
            asking.line[asking.length++] = byte;
    }
    return FALSE;
}

/* A bare Enter is no answer: a pass takes a key of its own. */
static gboolean parse_judgement(const char *text, QcAnswer *answer)
{
    if (asking.yes_or_no &&
        (g_ascii_strcasecmp(text, "n") == 0 || g_ascii_strcasecmp(text, "no") == 0))
        answer->defect_kind = "no";
    for (guint i = 0; !asking.yes_or_no && i < QC_PATTERN_DEFECT_KINDS; i++)
        if ((text[0] == (char)('1' + i) && !text[1]) || g_str_equal(text, qc_defect_kinds[i].name))
            answer->defect_kind = qc_defect_kinds[i].name;
    return answer->defect_kind || g_ascii_strcasecmp(text, "y") == 0 ||
           g_ascii_strcasecmp(text, "yes") == 0;
}

static gboolean answered(gpointer stop, QcAnswer *answer)
{
    if (g_cancellable_is_cancelled(stop) || !read_line(stop))
        return FALSE;
    const char *text = g_strstrip(asking.line);
    *answer = (QcAnswer){ NULL, NAN };
    gboolean understood = !asking.unit
                              ? parse_judgement(text, answer)
                              : !*text || qc_quantity_parse(text, "", &answer->value, NULL) ||
                                    qc_quantity_parse(text, asking.unit, &answer->value, NULL);
    if (!understood)
        prompt();
    return understood;
}

QcObserver qc_cli_terminal_observer(GCancellable *stop)
{
    return (QcObserver){ .ask = ask, .answered = answered, .data = stop };
}
