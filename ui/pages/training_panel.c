#include "ui/pages/training_panel.h"

#include "reports/text/names.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

#define LID_OPEN_MS 500

struct _QcTrainingPanel {
    AdwBin parent;
    GtkDropDown *load;
    GtkLabel *caption;
    GtkWidget *lid;
};

G_DEFINE_FINAL_TYPE(QcTrainingPanel, qc_training_panel, ADW_TYPE_BIN)

void qc_training_panel_step(void)
{
    guint next = qc_app_run()->training_load + 1;
    qc_lot_run_set_training_load(qc_app_run(), qc_training_loads[next].title ? next : 0);
}

/* A real lid stays open far longer than a busy station takes to notice. */
static gboolean close_lid(gpointer socket)
{
    if (qc_app_run()->lot && qc_session_settings()->start_on == QC_START_ON_LID &&
        !qc_socket_run_saw_lid_open(socket))
        return G_SOURCE_CONTINUE;
    qc_virtual_bench_set_lid(qc_socket_run_virtual_bench(socket), TRUE);
    return G_SOURCE_REMOVE;
}

void qc_training_panel_move_lid(void)
{
    QcVirtualBench *bench = qc_socket_run_virtual_bench(qc_app_run()->active);
    if (!bench)
        return;
    qc_virtual_bench_set_lid(bench, FALSE);
    g_timeout_add(LID_OPEN_MS, close_lid, qc_app_run()->active);
}

static void on_selected(QcTrainingPanel *self)
{
    guint load = gtk_drop_down_get_selected(self->load);
    if (load != qc_app_run()->training_load && load != GTK_INVALID_LIST_POSITION)
        qc_lot_run_set_training_load(qc_app_run(), load);
}

static void update(QcTrainingPanel *self)
{
    const QcLotRun *lot_run = qc_app_run();
    const QcSocketState *socket = qc_socket_run_state(lot_run->active);
    g_auto(GStrv) seen = qc_training_findings(socket->order.training);
    g_autofree char *keys = g_strjoinv(" ", seen);
    g_autofree char *findings = qc_findings_text(keys);
    if (*findings && socket->phase == QC_PHASE_COSMETIC)
        qc_label_printf(self->caption, _("You see: %s"), findings);
    else
        qc_label_show(self->caption, _("Virtual bench: load (F9)"));
    gtk_drop_down_set_selected(self->load, lot_run->training_load);
    gtk_widget_set_visible(self->lid, qc_session_settings()->start_on == QC_START_ON_LID);
}

static void qc_training_panel_class_init(QcTrainingPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    QC_TEMPLATE("pages/training_panel");
    QC_CHILD(QcTrainingPanel, load);
    QC_CHILD(QcTrainingPanel, caption);
    QC_CHILD(QcTrainingPanel, lid);
    QC_CALLBACK(on_selected);
    QC_CALLBACK(qc_training_panel_move_lid);
}

static void qc_training_panel_init(QcTrainingPanel *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
    for (const QcTrainingLoad *load = qc_training_loads; load->title; load++)
        gtk_string_list_append(titles, _(load->title));
    gtk_drop_down_set_model(self->load, G_LIST_MODEL(titles));
    gtk_widget_set_visible(GTK_WIDGET(self), qc_session_settings()->simulated);
    g_signal_connect_object(qc_lot_run_model_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
}
