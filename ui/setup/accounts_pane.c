#include "station/accounts/accounts.h"
#include "ui/forms/account_forms.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcAccountsPane {
    AdwBin parent;
    GtkListBox *list;
    GPtrArray *accounts;
};

G_DEFINE_FINAL_TYPE(QcAccountsPane, qc_accounts_pane, ADW_TYPE_BIN)

static AdwActionRow *new_row(const QcAccount *account)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint role = 0; qc_role_names[role]; role++)
        if (g_str_equal(account->role, qc_role_names[role]))
            qc_words_append(text, qc_words_role(role));
    qc_words_append(text, account->badge ? _("has a badge") : NULL);
    qc_words_append(text, account->disabled ? _("disabled") : NULL);
    qc_words_append(text, account->locked_until_us > g_get_real_time() ? _("locked") : NULL);
    AdwActionRow *row = qc_row_new(account->name, text->str);
    adw_action_row_add_prefix(row, adw_avatar_new(32, account->name, FALSE));
    adw_action_row_add_suffix(row, qc_row_button_new(_("Change…"), "pane.edit", account->name));
    return row;
}

static gboolean read_accounts(QcStation *station, gpointer found, GError **error)
{
    GPtrArray *accounts = qc_account_list(station, error);
    if (accounts)
        g_ptr_array_extend_and_steal(found, accounts);
    return accounts != NULL;
}

static void show_accounts(gpointer owner, gpointer found, const GError *error)
{
    QcAccountsPane *self = owner;
    if (error)
        qc_session_notice("%s", error->message);
    g_clear_pointer(&self->accounts, g_ptr_array_unref);
    self->accounts = g_ptr_array_ref(found);
    qc_container_clear(self->list);
    for (guint i = 0; i < self->accounts->len; i++)
        gtk_list_box_append(self->list, GTK_WIDGET(new_row(self->accounts->pdata[i])));
}

static void load(QcAccountsPane *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        qc_worker_run(qc_session_db_worker(),
                      (QcJob){ read_accounts, show_accounts, self,
                               g_ptr_array_new_with_free_func((GDestroyNotify)qc_account_free),
                               (GDestroyNotify)g_ptr_array_unref });
}

static void add(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_add_account();
}

static void edit(GtkWidget *widget, const char *action, GVariant *name)
{
    GPtrArray *accounts = QC_ACCOUNTS_PANE(widget)->accounts;
    for (guint i = 0; i < accounts->len; i++)
        if (g_str_equal(((QcAccount *)accounts->pdata[i])->name, g_variant_get_string(name, NULL)))
            qc_form_edit_account(accounts->pdata[i]);
}

static void qc_accounts_pane_finalize(GObject *object)
{
    g_clear_pointer(&QC_ACCOUNTS_PANE(object)->accounts, g_ptr_array_unref);
    G_OBJECT_CLASS(qc_accounts_pane_parent_class)->finalize(object);
}

static void qc_accounts_pane_class_init(QcAccountsPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_accounts_pane_finalize;
    QC_TEMPLATE("setup/accounts_pane");
    QC_CHILD(QcAccountsPane, list);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, add);
    gtk_widget_class_install_action(widget_class, "pane.edit", "s", edit);
}

static void qc_accounts_pane_init(QcAccountsPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(load), NULL);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
