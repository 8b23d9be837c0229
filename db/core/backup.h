/* Copying a database, for the files of db/. */
#pragma once

#include "db/core/db.h"

/* Makes @to's file the same as @from's, page for page. @progress may be NULL. */
gboolean qc_db_copy_pages(QcDb *from, QcDb *to, QcDbProgress progress, GError **error)
    QC_MUST_CHECK;
/* Writes what @source sees to the new file @path, whole or not at all. */
gboolean qc_db_write_copy(QcDb *source, const char *path, QcDbProgress progress, GError **error)
    QC_MUST_CHECK;
