#include "tests_seq/engine/question.h"

#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <math.h>

/* A picture left standing burns in. */
#define ANSWER_DEADLINE_S 300

gboolean qc_question_ask(QcTestContext *test, const QcQuestion *question, QcAnswer *answer,
                         GError **error)
{
    const QcObserver *observer = &test->request->observer;
    if (!observer->ask || !observer->answered)
        return qc_fail(error, QC_ERROR_STATION,
                       _("this step needs an operator, and none can be asked"));
    /* A person answers on the wall's clock, whichever the bench keeps. */
    gint64 deadline_us = g_get_monotonic_time() + ANSWER_DEADLINE_S * (gint64)G_USEC_PER_SEC;
    gboolean waiting = TRUE;
    *answer = (QcAnswer){ NULL, NAN };
    observer->ask(observer->data, question);
    while (waiting && !observer->answered(observer->data, answer))
        waiting =
            g_get_monotonic_time() < deadline_us
                ? qc_context_wait_until(test, qc_context_now(test) + test->state->poll_ns, error)
                : qc_fail(error, QC_ERROR_ABORTED, _("no answer came in %d minutes"),
                          ANSWER_DEADLINE_S / 60);
    observer->ask(observer->data, NULL);
    /* An answer counts only if the bench was sound up to that moment. */
    return waiting && qc_context_poll(test, error);
}
