#include "ui/setup/first_power_on_form.h"

#include "fixtures/benches/wires.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

/* One dialog is open at a time. */
static struct {
    GArray *bridges;
    void (*chosen)(gpointer data, QcSettings *settings);
    gpointer data;
} form;

/* The first bridge of the list is the virtual one, so that no real one is chosen unawares. */
static QcSettings *settings_for(guint kind, guint bridge, GError **error)
{
    return qc_first_settings(qc_session_settings(), qc_bench_kinds[kind],
                             bridge ? &g_array_index(form.bridges, QcBridgeInfo, bridge - 1) : NULL,
                             error);
}

static void draw(QcDialog *dialog)
{
    AdwComboRow *kinds = qc_dialog_widget(dialog, "kind");
    guint kind = adw_combo_row_get_selected(kinds);
    g_autoptr(GError) error = NULL;
    g_autoptr(QcSettings) settings =
        settings_for(kind, adw_combo_row_get_selected(qc_dialog_widget(dialog, "bridge")), &error);
    const QcWiring *wiring = settings ? &settings->sockets[0].wiring : NULL;
    g_autofree char *drawing = wiring ? qc_wires_draw(wiring) : NULL;
    adw_action_row_set_subtitle(ADW_ACTION_ROW(kinds), _(qc_bench_kinds[kind]->summary));
    gtk_label_set_text(qc_dialog_widget(dialog, "drawing"), drawing ? drawing : "");
    qc_dialog_set_note(dialog, wiring ? qc_first_instruction(wiring) : error->message);
}

static QcSettings *settings_of(QcFields *fields, GError **error)
{
    return settings_for(qc_field_index(fields, "kind"), qc_field_index(fields, "bridge"), error);
}

static gboolean check(QcDialog *dialog, QcFields *fields, GError **error)
{
    g_autoptr(QcSettings) settings = settings_of(fields, error);
    return settings != NULL;
}

static void done(QcFields *fields)
{
    form.chosen(form.data, settings_of(fields, NULL));
}

static void fill_bridges(QcDialog *dialog)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_ptr_array_add(names, g_strdup(_("The virtual bench")));
    for (guint i = 0; i < form.bridges->len; i++) {
        const QcBridgeInfo *bridge = &g_array_index(form.bridges, QcBridgeInfo, i);
        g_ptr_array_add(names, g_strjoin(" ", qc_chip_name(bridge->chip), bridge->serial, NULL));
    }
    qc_choice_fill(qc_dialog_widget(dialog, "bridge"), (const char *const *)names->pdata);
}

void qc_form_first_power_on(void (*chosen)(gpointer data, QcSettings *settings), gpointer data)
{
    static const QcForm layout = {
        "first_power_on", N_("First power-on"), N_("Check the wires"), check, NULL, done
    };
    g_clear_pointer(&form.bridges, g_array_unref);
    form.bridges = qc_first_bridges();
    form.chosen = chosen;
    form.data = data;
    const QcSettings *settings = qc_session_settings();
    g_auto(GStrv) kinds = qc_bench_kind_names();
    QcDialog *dialog = qc_dialog_open(&layout, NULL);
    qc_choice_fill(qc_dialog_widget(dialog, "kind"), (const char *const *)kinds);
    qc_choice_select(qc_dialog_widget(dialog, "kind"),
                     settings->path ? settings->sockets[0].wiring.kind->name : qc_kit_bench.name);
    fill_bridges(dialog);
    for (const char *const *id = (const char *[]){ "kind", "bridge", NULL }; *id; id++)
        g_signal_connect_object(qc_dialog_widget(dialog, *id), "notify::selected", G_CALLBACK(draw),
                                dialog, G_CONNECT_SWAPPED);
    draw(dialog);
}
