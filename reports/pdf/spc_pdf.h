/* The sections that the process report and the lot report share. */
#pragma once

#include "reports/pdf/page_parts.h"
#include "reports/stats/spc.h"

/* The capability table, and a histogram of each measurement. */
void qc_pages_measurements(QcPages *pages, const QcSpc *process);
/* The Pareto chart, and the maps of the glass. */
void qc_pages_defects(QcPages *pages, const QcSpc *process);
