/* Calendar dates as people write them. */
#pragma once

#include "common/error.h"

typedef enum {
    QC_DATE_ORDER_UNKNOWN,
    QC_DATE_ORDER_DMY,
    QC_DATE_ORDER_MDY,
    QC_DATE_ORDER_YMD,
} QcDateOrder;

/* "dmy", "mdy" or "ymd", in any letter case. */
gboolean qc_date_order_parse(const char *text, QcDateOrder *order, GError **error) QC_MUST_CHECK;

/* Reads "2026-04-03", "20260403", "2026年4月3日", "3.4.2026", "3 Apr 2026", "4/13/26" and the like
 * as "2026-04-03"; a time of day after the date is dropped. @order decides only where the text
 * does not start with a four-digit year or name its month. Without it, a text with more than one
 * reading is an error that gives them, and sets @ambiguous (which may be NULL). */
char *qc_date_parse(const char *text, QcDateOrder order, gboolean *ambiguous, GError **error);
/* The one order in which @text is a date, where that says how its neighbours are written:
 * "25/04/2026" gives day first, "03/04/2026" and "2026-04-03" give QC_DATE_ORDER_UNKNOWN. */
QcDateOrder qc_date_proves_order(const char *text);
