/* A database on a network share. SQLite's log is indexed in one computer's memory, so a second
 * computer would corrupt it, and a broken link can lose what was synced. The first computer to use
 * such a file names itself in PATH-computer, and others are refused. */
#pragma once

#include "common/error.h"

/* What is wrong and how to mend it, for a person. NULL for a local disk. */
char *qc_share_warning(const char *path);
const char *qc_share_remedy(void);

/* Before opening @path for writing. QC_ERROR_REFUSED if it is another computer's. */
gboolean qc_share_claim(const char *path, GError **error) QC_MUST_CHECK;
/* Another computer's may be read while that one does not have it open. */
gboolean qc_share_may_read(const char *path, GError **error) QC_MUST_CHECK;
