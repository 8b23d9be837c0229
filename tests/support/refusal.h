#pragma once

#include "common/error.h"

/* Asserts that @error is QC_ERROR_INPUT and that its message holds @words. */
#define qc_assert_refused(error, words)                                                            \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_assert_error(error, QC_ERROR, QC_ERROR_INPUT);                                           \
        if (!strstr((error)->message, words))                                                      \
            g_assert_cmpstr((error)->message, ==, words);                                          \
    }                                                                                              \
    G_STMT_END
