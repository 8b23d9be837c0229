#include "ui/forms/account_forms.h"

#include "station/accounts/accounts.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"

#include <glib/gi18n.h>

static gboolean pins_agree(QcDialog *dialog, QcFields *fields, GError **error)
{
    return g_str_equal(qc_field(fields, "pin"), qc_field(fields, "pin_again")) ||
           qc_fail(error, QC_ERROR_INPUT, _("The two PINs differ."));
}

static gboolean add_account(QcStation *station, QcFields *fields, GError **error)
{
    return qc_account_add(station, qc_field(fields, "name"), qc_field_index(fields, "role"),
                          qc_field_or_null(fields, "badge"), qc_field(fields, "pin"), error);
}

void qc_form_add_account(void)
{
    static const QcForm form = { "account", N_("Add an account"), N_("Add"), pins_agree,
                                 add_account };
    gboolean first = !qc_session_user()->has_accounts;
    QcDialog *dialog = qc_dialog_open(
        &form, first ? _("From the first account on, everybody must sign in. It has to be a "
                         "supervisor’s or an engineer’s.")
                     : NULL);
    adw_combo_row_set_selected(qc_dialog_widget(dialog, "role"),
                               first ? QC_ROLE_ENGINEER : QC_ROLE_OPERATOR);
    qc_dialog_hide(dialog, "disabled_row");
}

static gboolean differs(QcFields *fields, const char *id, const char *value)
{
    return !g_str_equal(qc_field(fields, id), value);
}

static gboolean edit_account(QcStation *station, QcFields *fields, GError **error)
{
    const char *name = qc_field(fields, "name"), *badge = qc_field(fields, "badge");
    const char *pin = qc_field(fields, "pin");
    QcRole role = qc_field_index(fields, "role");
    gboolean disabled = qc_field_index(fields, "disabled");
    QcAccountEdit edit = {
        .pin = *pin ? pin : NULL,
        .badge = differs(fields, "old_badge", badge) ? badge : NULL,
        .role = differs(fields, "old_role", qc_role_names[role]) ? &role : NULL,
        .disabled = differs(fields, "old_disabled", disabled ? "yes" : "") ? &disabled : NULL,
    };
    return qc_account_edit(station, name, &edit, error);
}

void qc_form_edit_account(const QcAccount *account)
{
    static const QcForm form = { "account", N_("Change the account"), N_("Save"), pins_agree,
                                 edit_account };
    g_autofree char *note = g_strdup_printf(
        _("%s. Leave the PIN empty to keep it; a new one lifts a lock."), account->name);
    QcDialog *dialog = qc_dialog_open(&form, note);
    qc_dialog_set(dialog, "name", account->name);
    qc_dialog_hide(dialog, "name");
    qc_dialog_set(dialog, "badge", account->badge);
    qc_dialog_set(dialog, "old_badge", account->badge);
    qc_dialog_set(dialog, "old_role", account->role);
    qc_dialog_set(dialog, "old_disabled", account->disabled ? "yes" : "");
    gtk_switch_set_active(qc_dialog_widget(dialog, "disabled"), account->disabled);
    for (guint role = 0; qc_role_names[role]; role++)
        if (g_str_equal(account->role, qc_role_names[role]))
            adw_combo_row_set_selected(qc_dialog_widget(dialog, "role"), role);
}

static gboolean set_own_pin(QcStation *station, QcFields *fields, GError **error)
{
    return qc_account_set_pin(station, qc_station_user(station), qc_field(fields, "pin"), error);
}

void qc_form_own_pin(void)
{
    static const QcForm form = { "account", N_("Change my PIN"), N_("Save"), pins_agree,
                                 set_own_pin };
    const char *unused[] = { "name", "role", "badge", "disabled_row" };
    QcDialog *dialog = qc_dialog_open(&form, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(unused); i++)
        qc_dialog_hide(dialog, unused[i]);
}
