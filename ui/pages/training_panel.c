#include "ui/pages/training_panel.h"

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
    guint next = qc_floor_state()->training_load + 1;
    qc_floor_set_training_load(qc_training_loads[next].title ? next : 0);
}

/* A real lid stays open far longer than a busy station takes to notice. */
static gboolean close_lid(gpointer bay)
{
    if (qc_floor_state()->lot && qc_session_settings()->start_on == QC_START_ON_LID &&
        !qc_bay_saw_lid_open(bay))
        return G_SOURCE_CONTINUE;
    qc_virtual_bench_set_lid(qc_bay_virtual_bench(bay), TRUE);
    return G_SOURCE_REMOVE;
}

void qc_training_panel_move_lid(void)
{
    QcVirtualBench *bench = qc_bay_virtual_bench(qc_floor_state()->active);
    if (!bench)
        return;
    qc_virtual_bench_set_lid(bench, FALSE);
    g_timeout_add(LID_OPEN_MS, close_lid, qc_floor_state()->active);
}

static void on_selected(QcTrainingPanel *self)
{
    guint load = gtk_drop_down_get_selected(self->load);
    if (load != qc_floor_state()->training_load && load != GTK_INVALID_LIST_POSITION)
        qc_floor_set_training_load(load);
}

static void update(QcTrainingPanel *self)
{
    const QcFloorState *floor = qc_floor_state();
    const QcBayState *bay = qc_bay_state(floor->active);
    g_autofree char *findings =
        bay->phase == QC_PHASE_COSMETIC ? qc_training_findings(bay->order.training) : g_strdup("");
    if (*findings)
        qc_label_printf(self->caption, _("You see: %s"), findings);
    else
        qc_label_show(self->caption, _("Virtual bench: load (F9)"));
    gtk_drop_down_set_selected(self->load, floor->training_load);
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
    g_signal_connect_object(qc_floor_get(), "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
}
