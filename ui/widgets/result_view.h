/* One test: its steps, each measurement between its limits, its pictures and its defects. */
#pragma once

#include "tests_seq/profile/sequence.h"
#include "tests_seq/record/record.h"

#include <adwaita.h>

#define QC_TYPE_RESULT_VIEW (qc_result_view_get_type())
G_DECLARE_FINAL_TYPE(QcResultView, qc_result_view, QC, RESULT_VIEW, AdwBin)

/* Keeps neither. @record may be NULL. With a @sequence, its steps are listed, those still to come
 * included, and the one at @running (-1 for none) is marked; without, the list is left out. */
void qc_result_view_show(QcResultView *self, const QcRecord *record, const QcSequence *sequence,
                         int running);
/* Closes in on the next defect; after the last, shows the whole picture again. */
void qc_result_view_next_defect(QcResultView *self);
