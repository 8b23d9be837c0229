/* Reading the values of flags. A flag that was not given (NULL) leaves @value alone. */
#pragma once

#include "common/error.h"

/* Decimal digits only: GLib's own integer flags would read 0810 as octal. */
gboolean qc_flag_uint(const char *flag, const char *text, guint min, guint max, guint *value,
                      GError **error) QC_MUST_CHECK;
/* @value becomes an index into the NULL-terminated @choices; letter case is ignored. */
gboolean qc_flag_choice(const char *flag, const char *text, const char *const *choices,
                        guint *value, GError **error) QC_MUST_CHECK;
/* A number, with or without its @unit. */
gboolean qc_flag_quantity(const char *flag, const char *text, const char *unit, double *value,
                          GError **error) QC_MUST_CHECK;

/* The options that fill an array of strings by QcReference. */
#define QC_REFERENCE_OPTIONS(references)                                                           \
    { "order", 0, 0, G_OPTION_ARG_STRING, &references[QC_REFERENCE_ORDER], "The purchase order",   \
      "TEXT" },                                                                                    \
        { "receipt",                                                                               \
          0,                                                                                       \
          0,                                                                                       \
          G_OPTION_ARG_STRING,                                                                     \
          &references[QC_REFERENCE_RECEIPT],                                                       \
          "The goods receipt or delivery note",                                                    \
          "TEXT" },                                                                                \
        { "supplier-lot",                                                                          \
          0,                                                                                       \
          0,                                                                                       \
          G_OPTION_ARG_STRING,                                                                     \
          &references[QC_REFERENCE_SUPPLIER_LOT],                                                  \
          "The supplier's own lot code",                                                           \
          "TEXT" },                                                                                \
        { "date-code",                                                                             \
          0,                                                                                       \
          0,                                                                                       \
          G_OPTION_ARG_STRING,                                                                     \
          &references[QC_REFERENCE_DATE_CODE],                                                     \
          "The maker's date code",                                                                 \
          "YYWW" },                                                                                \
    {                                                                                              \
        "work-order", 0, 0, G_OPTION_ARG_STRING, &references[QC_REFERENCE_WORK_ORDER],             \
            "The work order", "TEXT"                                                               \
    }
