#include "common/ini/ini.h"
#include "tests_seq/profile/profile.h"
#include "tests_seq/profile/profile_ini.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean edit(QcIni **ini, const char *section, const char *key, const char *value,
                     GError **error)
{
    g_autofree char *text = qc_ini_edit(*ini, section, key, value, error);
    QcIni *edited = text ? qc_profile_ini_parse(qc_ini_name(*ini), text, error) : NULL;
    if (!edited)
        return FALSE;
    qc_ini_free(*ini);
    *ini = edited;
    return TRUE;
}

char *qc_profile_draft(const QcProfile *model, const char *id, GError **error)
{
    if (!qc_profile_id_is_valid(id)) {
        qc_fail(error, QC_ERROR_INPUT,
                _("an id has 1 to 64 letters, digits, dots, hyphens or underscores"));
        return NULL;
    }
    g_autoptr(QcIni) ini = qc_profile_ini_parse(model->source, model->text, error);
    if (!ini || !edit(&ini, "module", "id", id, error) ||
        !edit(&ini, "module", "part_numbers", NULL, error))
        return NULL;
    for (guint supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        if (!edit(&ini, qc_supply_names[supply], "adapter_id", NULL, error) ||
            !edit(&ini, qc_supply_names[supply], "adapter", NULL, error))
            return NULL;
    for (guint left = g_strv_length(model->errata); left > 0; left--)
        if (!edit(&ini, "errata", qc_ini_keys(ini, "errata")[0], NULL, error))
            return NULL;
    /* The comment above the first section is about the model. */
    const char *text = qc_ini_text(ini);
    const char *body = text[0] == '[' ? text : strstr(text, "\n[");
    return g_strdup_printf(
        "# Started from %s. Hold every figure against the new module's datasheet\n"
        "# before it is powered, the absolute maxima first.\n%s",
        model->id, body ? body : text);
}
