/* The first text of a profile, from a datasheet. */
#pragma once

#include "tests_seq/datasheet/datasheet.h"

/* Each sure finding stands under its source line; the doubtful ones are comments. The text has a
 * section [draft], so it cannot be used until that is confirmed: see profile/draft_state.h. */
char *qc_datasheet_draft(const QcDatasheet *sheet, const char *id, GError **error);
