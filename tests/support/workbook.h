/* XLSX files put together from their XML, for cases that no spreadsheet program would write. */
#pragma once

#include <glib.h>

/* The text between the root tags of each part; NULL for none. */
typedef struct {
    const char *sheet, *strings, *styles, *workbook;
    const char *prolog; /* stands before the sheet's root tag */
} QcTestWorkbook;

/* Has one sheet, "List". Its parts are stored without compression. */
GBytes *qc_test_workbook(const QcTestWorkbook *parts);
