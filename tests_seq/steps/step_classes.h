/* The kinds of step that a sequence can name. */
#pragma once

#include "tests_seq/engine/step.h"

/* Ended by NULL. */
extern const QcStepClass *const qc_step_classes[];
/* In the same order. Release with g_strfreev(). */
GStrv qc_step_class_names(void);
