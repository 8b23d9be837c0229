#include "tests_seq/profile/draft_state.h"

#include <glib/gi18n.h>
#include <string.h>

static const struct {
    const char *key, *words;
} confirmations[] = {
    { "absolute_maxima",
      N_("Hold the absolute maxima against the datasheet, then set absolute_maxima = confirmed") },
    { "rails",
      N_("Hold the rails' ranges and test voltages against it, then set rails = confirmed") },
};

/* A key is needed if the file has the section @given, unless the limit @or_typ has a typ. */
static const struct {
    const char *section, *key, *given, *or_typ;
} needs[] = {
    { "module", "controller" },
    { "module", "pins" },
    { "module", "width" },
    { "module", "height" },
    { "module", "pitch_x" },
    { "module", "pitch_y" },
    { "module", "pixel_x" },
    { "module", "pixel_y" },
    { "absolute maximum", "vdd" },
    { "absolute maximum", "vbat", "pump" },
    { "absolute maximum", "vcc", "external" },
    { "both", "test_vdd", NULL, "vdd" },
    { "pump", "test_vbat", "pump", "vbat" },
    { "pump", "init", "pump" },
    { "external", "test_vcc", "external", "vcc" },
    { "external", "init", "external" },
    { "inspection", "units_per_box" },
};

static gboolean is_confirmed(QcIni *ini, const char *key)
{
    const char *value = qc_ini_get(ini, "draft", key);
    return value && g_ascii_strcasecmp(value, "confirmed") == 0;
}

static const char *first_unconfirmed(QcIni *ini)
{
    for (gsize i = 0; qc_ini_has(ini, "draft", NULL) && i < G_N_ELEMENTS(confirmations); i++)
        if (!is_confirmed(ini, confirmations[i].key))
            return confirmations[i].key;
    return NULL;
}

gboolean qc_draft_is_unconfirmed(QcIni *ini)
{
    return first_unconfirmed(ini) != NULL;
}

gboolean qc_draft_check(QcIni *ini, GError **error)
{
    const char *key = first_unconfirmed(ini);
    if (!key)
        return TRUE;
    qc_ini_fail(ini, "draft", key, error,
                _("this profile is a draft, and powers no module until its absolute maxima and "
                  "rails are confirmed; give its name to oledqc modules to see what remains"));
    if (error)
        (*error)->code = QC_ERROR_REFUSED;
    return FALSE;
}

static void task_clear(gpointer task)
{
    g_free(((QcDraftTask *)task)->words);
}

static gboolean has_bus(const QcIni *ini)
{
    for (const char *const *section = qc_ini_sections(ini); *section; section++)
        if (g_str_has_prefix(*section, "bus "))
            return TRUE;
    return FALSE;
}

GArray *qc_draft_tasks(QcIni *ini)
{
    GArray *tasks = g_array_new(FALSE, FALSE, sizeof(QcDraftTask));
    g_array_set_clear_func(tasks, task_clear);
    for (gsize i = 0; i < G_N_ELEMENTS(needs); i++) {
        const char *section = needs[i].section, *key = needs[i].key;
        const char *limit = needs[i].or_typ ? qc_ini_get(ini, section, needs[i].or_typ) : NULL;
        if (qc_ini_has(ini, section, key) || (limit && strstr(limit, "typ")) ||
            (needs[i].given && !qc_ini_has(ini, needs[i].given, NULL)))
            continue;
        QcDraftTask task = { section, key, g_strdup_printf(_("Give %s in [%s]"), key, section) };
        g_array_append_val(tasks, task);
    }
    if (!has_bus(ini))
        g_array_append_val(
            tasks,
            ((QcDraftTask){ "bus spi4", NULL,
                            g_strdup(_("Add a section for each bus, such as [bus spi4]")) }));
    for (gsize i = 0; qc_ini_has(ini, "draft", NULL) && i < G_N_ELEMENTS(confirmations); i++)
        if (!is_confirmed(ini, confirmations[i].key))
            g_array_append_val(tasks, ((QcDraftTask){ "draft", confirmations[i].key,
                                                      g_strdup(_(confirmations[i].words)) }));
    return tasks;
}
