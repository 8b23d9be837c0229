/* What a workbook's index (table_xlsx.c) hands to the reader of its cells (table_xlsx_cells.c). */
#pragma once

#include "station/import/table/table_private.h"
#include "station/import/table/xml_archive.h"

typedef struct {
    QcWorkbook *book;
    QcXmlArchive *archive;
    GPtrArray *strings; /* the shared ones */
    GPtrArray *formats; /* the number format of each cell style */
} QcXlsx;

gboolean qc_xlsx_read_strings(QcXlsx *xlsx, const char *part, GError **error) QC_MUST_CHECK;
gboolean qc_xlsx_read_cells(QcXlsx *xlsx, const char *part, QcSheet *sheet, GError **error)
    QC_MUST_CHECK;
/* An attribute or value as an index; G_MAXUINT if it is none. */
guint qc_xlsx_index(const char *text);
