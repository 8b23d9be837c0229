/* Asking the operator in the middle of a test. */
#pragma once

#include "tests_seq/engine/context.h"

/* Keeps the watchdog fed meanwhile. Fails if nobody can be asked, or no answer comes in time. */
gboolean qc_question_ask(QcTestContext *test, const QcQuestion *question, QcAnswer *answer,
                         GError **error) QC_MUST_CHECK;
