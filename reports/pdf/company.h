/* Who sends a report: [company] in the station file. */
#pragma once

#include "common/ini/ini.h"

typedef struct {
    char *name, *address, *contact; /* NULL where there is none */
    char *logo_path;                /* PNG or JPEG, or NULL */
    guint answer_days;              /* that a supplier has for a request for corrective action */
} QcCompany;

/* The logo is not opened until a report is made. */
QcCompany *qc_company_read(QcIni *ini, GError **error);
void qc_company_free(QcCompany *company);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCompany, qc_company_free)
