/* What was read from a datasheet, and what remains of a draft. */
#pragma once

#include "station/cli/cli.h"
#include "tests_seq/datasheet/datasheet.h"
#include "tests_seq/profile/draft_state.h"

/* These write members into an object that the caller has opened, and without --json print. */
void qc_view_datasheet(QcCli *cli, const QcDatasheet *sheet);
void qc_view_open_findings(QcCli *cli, const QcDatasheet *sheet);
void qc_view_draft_tasks(QcCli *cli, QcIni *draft);
