#include "reports/pdf/company.h"

#include "common/ini/ini_path.h"

#define SECTION "company"

QcCompany *qc_company_read(QcIni *ini, GError **error)
{
    g_autoptr(QcCompany) company = g_new0(QcCompany, 1);
    company->name = qc_ini_dup(ini, SECTION, "name");
    company->address = qc_ini_dup(ini, SECTION, "address");
    company->contact = qc_ini_dup(ini, SECTION, "contact");
    company->answer_days = 14;
    g_autofree char *logo = qc_ini_dup(ini, SECTION, "logo");
    company->logo_path = qc_ini_resolve_path(ini, logo);
    return qc_ini_get_uint(ini, SECTION, "answer_days", 1, 365, &company->answer_days, error)
               ? g_steal_pointer(&company)
               : NULL;
}

void qc_company_free(QcCompany *company)
{
    g_free(company->name);
    g_free(company->address);
    g_free(company->contact);
    g_free(company->logo_path);
    g_free(company);
}
