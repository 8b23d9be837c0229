#include "tests_seq/steps/own/own_limits.h"

#include "tests_seq/profile/limit_text.h"

#include <math.h>

static void limit_clear(gpointer limit)
{
    g_free(((QcOwnLimit *)limit)->name);
}

/* Its unit is the one in which it can be read. */
static gboolean read_limit(QcIni *ini, const char *section, const char *key, QcOwnLimit *own,
                           GError **error)
{
    static const char *const units[] = {
        "", "V", "A", "ohm", "s", "Hz", "m", "cd/m2", "degC", "%"
    };
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        *own = (QcOwnLimit){ NULL, units[i], { NAN, NAN, NAN } };
        if (qc_profile_read_limit(ini, section, key, units[i], &own->limit, NULL) &&
            !(isnan(own->limit.min) && isnan(own->limit.max))) {
            own->name = g_strdup(key);
            return TRUE;
        }
    }
    return qc_ini_fail(
        ini, section, key, error,
        "%s is no setting of this step, and no limit such as \"min 1 V, max 2 V\" in "
        "V, A, ohm, s, Hz, m, cd/m2, degC, %% or no unit",
        key);
}

GArray *qc_own_limits_read(QcIni *ini, const char *section, const char *const *settings,
                           GError **error)
{
    g_autoptr(GArray) limits = g_array_new(FALSE, FALSE, sizeof(QcOwnLimit));
    g_array_set_clear_func(limits, limit_clear);
    for (const char *const *key = qc_ini_keys(ini, section); *key; key++) {
        QcOwnLimit own;
        if (g_strv_contains(settings, *key) || g_str_equal(*key, "step") ||
            g_str_equal(*key, "stop_on_fail"))
            continue;
        if (limits->len == QC_MOST_OWN_MEASUREMENTS) {
            qc_ini_fail(ini, section, *key, error, "a step has at most %d limits",
                        QC_MOST_OWN_MEASUREMENTS);
            return NULL;
        }
        if (!read_limit(ini, section, *key, &own, error))
            return NULL;
        g_array_append_val(limits, own);
    }
    return g_steal_pointer(&limits);
}
