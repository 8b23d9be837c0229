/* The table of reliability and life tests. */
#include "station/studies/endurance.h"

#include "common/files/resource.h"

#define TABLE "endurance/tests.ini"

static QcIni *load_table(void)
{
    g_autofree char *text = qc_resource_text(TABLE);
    QcIni *ini = qc_ini_parse(TABLE, text, NULL);
    g_assert(ini); /* it is compiled in */
    return ini;
}

gboolean qc_endurance_test_find(const char *name, const char *module, QcEnduranceTest *test,
                                GError **error)
{
    g_autoptr(QcIni) ini = load_table();
    g_autofree char *section = g_ascii_strdown(name, -1);
    if (!g_strv_contains(qc_ini_sections(ini), section)) {
        g_autofree char *known = g_strjoinv(", ", (GStrv)qc_ini_sections(ini));
        return qc_fail(error, QC_ERROR_INPUT, "there is no endurance test \"%s\"; there are: %s",
                       name, known);
    }
    g_autofree char *own_rating = g_strconcat("rating for ", module, NULL);
    *test = (QcEnduranceTest){
        .name = g_strdup(section),
        .title = g_strdup(qc_ini_get(ini, section, "title")),
        .chamber = g_strdup(qc_ini_get(ini, section, "chamber")),
        .rating = g_strdup(
            qc_ini_get(ini, section, qc_ini_has(ini, section, own_rating) ? own_rating : "rating")),
    };
    return qc_ini_get_quantity(ini, section, "time", "s", 1, G_MAXDOUBLE, &test->duration_s,
                               error) &&
           qc_ini_get_quantity(ini, section, "recovery", "s", 0, G_MAXDOUBLE, &test->recovery_s,
                               error) &&
           qc_ini_get_bool(ini, section, "powered", &test->powered, error);
}
