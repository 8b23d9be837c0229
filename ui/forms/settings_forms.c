#include "ui/forms/settings_forms.h"

#include "station/settings_save.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"

#include <glib/gi18n.h>

/* The form's widget has the key as its id. */
typedef struct {
    const char *section, *key;
    const char *const *choices; /* of a drop-down or a switch, by index */
} Setting;

static const char *const no_yes[] = { "no", "yes", NULL };
static const char *const starts[] = { "key", "scan", "lid", NULL };

static const Setting settings_in_forms[] = {
    { "station", "name" },
    { "station", "start_on", starts },
    { "trust", "guard_band" },
    { "trust", "golden_drift" },
    { "trust", "golden_period" },
    { "trust", "service_insertions" },
    { "mes", "url" },
    { "mes", "check_url" },
    { "mes", "format", qc_mes_format_names },
    { "mes", "per", qc_mes_per_names },
    { "mes", "token_file" },
    { "mes", "user" },
    { "mes", "password_file" },
    { "mes", "ca_file" },
    { "mes", "allow_simulated", no_yes },
    { "mes", "backfill", no_yes },
    { "plant", "url" },
    { "plant", "password_file" },
    { "plant", "ca_file" },
    { "plant", "interval" },
    { "plant", "stale_after" },
    { "plant", "allow_simulated", no_yes },
};

static guint index_now(const QcSettings *settings, const Setting *setting)
{
    if (g_str_equal(setting->section, "plant"))
        return settings->plant->allow_simulated;
    const QcMesSettings *mes = settings->mes;
    const struct {
        const char *key;
        guint index;
    } now[] = { { "start_on", settings->start_on },
                { "format", mes->format },
                { "per", mes->per },
                { "allow_simulated", mes->allow_simulated },
                { "backfill", mes->backfill } };
    for (guint i = 0; i < G_N_ELEMENTS(now); i++)
        if (g_str_equal(setting->key, now[i].key))
            return now[i].index;
    g_return_val_if_reached(0);
}

static char *former_key(const Setting *setting)
{
    return g_strconcat("former ", setting->section, " ", setting->key, NULL);
}

/* [mes] and [plant] have keys in common, so a form is of the plant or not. */
static void fill(QcDialog *dialog, gboolean of_plant)
{
    const QcSettings *settings = qc_session_settings();
    /* A copy, since reading a key marks it and the workers share the original. */
    g_autoptr(QcIni) ini = qc_ini_parse("", qc_ini_text(settings->ini), NULL);
    for (guint i = 0; i < G_N_ELEMENTS(settings_in_forms); i++) {
        const Setting *setting = &settings_in_forms[i];
        gpointer widget = qc_dialog_widget(dialog, setting->key);
        if (!widget || of_plant != g_str_equal(setting->section, "plant"))
            continue;
        g_autofree char *former = former_key(setting);
        const char *value = qc_ini_get(ini, setting->section, setting->key);
        if (setting->choices) {
            guint index = index_now(settings, setting);
            g_object_set(widget, GTK_IS_SWITCH(widget) ? "active" : "selected", index, NULL);
            value = setting->choices[index];
        } else {
            qc_dialog_set(dialog, setting->key, value);
        }
        qc_dialog_set(dialog, former, value);
    }
}

static gboolean save(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(QcSettingChange));
    for (guint i = 0; i < G_N_ELEMENTS(settings_in_forms); i++) {
        const Setting *setting = &settings_in_forms[i];
        g_autofree char *former = former_key(setting);
        const char *value = setting->choices
                                ? setting->choices[qc_field_index(fields, setting->key)]
                                : qc_field(fields, setting->key);
        QcSettingChange change = { setting->section, setting->key, *value ? value : NULL };
        if (g_hash_table_contains(fields, former) && !g_str_equal(value, qc_field(fields, former)))
            g_array_append_val(changes, change);
    }
    g_autoptr(QcSettings) saved = qc_settings_save(station, changes, error);
    if (!saved)
        return FALSE;
    qc_field_set(fields, "path", g_strdup(saved->path));
    qc_field_set(fields, "text", g_strdup(qc_ini_text(saved->ini)));
    return TRUE;
}

static void take_up(QcFields *fields)
{
    const char *path = qc_field(fields, "path");
    g_autoptr(QcSettings) settings = qc_settings_parse(path, qc_field(fields, "text"), NULL);
    g_return_if_fail(settings != NULL);
    settings->path = g_strdup(path);
    qc_session_apply_settings(settings);
    qc_session_notice(_("Saved as %s"), path);
}

void qc_form_mes_settings(void)
{
    static const QcForm form = {
        "mes_settings", N_("MES settings"), N_("Save"), NULL, save, take_up
    };
    fill(qc_dialog_open(&form, _("Secrets stay in files of their own. Certificates, SSH keys and "
                                 "proxies are set in the station file.")),
         FALSE);
}

void qc_form_station_settings(void)
{
    static const QcForm form = {
        "station_settings", N_("Station settings"), N_("Save"), NULL, save, take_up
    };
    fill(qc_dialog_open(&form, _("An empty field keeps the default.")), FALSE);
}

void qc_form_plant_settings(void)
{
    static const QcForm form = { "plant_settings", N_("Plant settings"), N_("Save"), NULL, save,
                                 take_up };
    fill(qc_dialog_open(
             &form, _("Without a hub, the station works alone. An empty field keeps the default.")),
         TRUE);
}
