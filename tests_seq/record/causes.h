/* Why a test gave no verdict. The table in causes.c has a row for each word that a record's `cause`
 * can hold; any other word reads as "station". */
#pragma once

#include "common/error.h"
#include "tests_seq/record/record.h"

/* Makes @record an error, or aborted. The cause is that of qc_fail_because() if the table has it,
 * and else follows from the error's code. */
void qc_record_set_fault(QcRecord *record, const GError *fault);

/* For the operator, translated: what to do, in a few words and in full. */
const char *qc_cause_title(const char *cause);
const char *qc_cause_advice(const char *cause);
/* Whether a fault of the module looks the same, so that the operator may confirm it as one. */
gboolean qc_cause_is_confirmable(const char *cause);
/* What the operator then says, translated; NULL for any other cause. */
const char *qc_cause_confirmation(const char *cause);
