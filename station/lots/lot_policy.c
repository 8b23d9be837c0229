#include "station/lots/lot_policy.h"

#include "station/lots/sampling.h"

#define SECTION "lots"
#define DEFAULT_STOP_AFTER 5

typedef gboolean (*Parser)(const char *text, guint *index, GError **error);

static gboolean read_name(QcIni *ini, const char *key, Parser parse, const char *const *names,
                          const char **name, GError **error)
{
    const char *text = qc_ini_get(ini, SECTION, key);
    g_autoptr(GError) cause = NULL;
    guint index = 0;
    if (!text)
        return TRUE;
    if (!parse(text, &index, &cause))
        return qc_ini_fail(ini, SECTION, key, error, "%s", cause->message);
    *name = names[index];
    return TRUE;
}

QcLotPolicy *qc_lot_policy_read(QcIni *ini, GError **error)
{
    QcLotPolicy policy = { .stop_after = DEFAULT_STOP_AFTER };
    if (!read_name(ini, "level", qc_level_parse, qc_level_names, &policy.level, error) ||
        !read_name(ini, "major_aql", qc_aql_parse, qc_aql_names, &policy.major_aql, error) ||
        !read_name(ini, "minor_aql", qc_aql_parse, qc_aql_names, &policy.minor_aql, error) ||
        !qc_ini_get_bool(ini, SECTION, "common_letter", &policy.common_letter, error) ||
        !qc_ini_get_uint(ini, SECTION, "stop_after", 0, 1000, &policy.stop_after, error) ||
        !qc_ini_get_bool(ini, SECTION, "badge_alone", &policy.badge_alone, error) ||
        !qc_site_plan_read(ini, &policy.site_plan, error))
        return NULL;
    return g_memdup2(&policy, sizeof policy);
}

void qc_lot_policy_free(QcLotPolicy *policy)
{
    if (policy)
        qc_site_plan_free(policy->site_plan);
    g_free(policy);
}

QcUsualSampling qc_lot_policy_sampling(const QcLotPolicy *policy, const QcProfile *profile)
{
    return (QcUsualSampling){ policy->level ?: profile->level,
                              { policy->major_aql ?: profile->major_aql,
                                policy->minor_aql ?: profile->minor_aql } };
}
