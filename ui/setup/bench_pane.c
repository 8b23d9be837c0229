/* What `oledqc doctor` says, and the station's own settings. */
#include "station/doctor.h"
#include "ui/forms/settings_forms.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/pages/training_panel.h"
#include "ui/setup/first_power_on_form.h"
#include "ui/setup/panes.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcBenchPane {
    AdwBin parent;
    GtkListBox *checks;
    GtkGrid *facts;
    GtkSpinner *spinner;
    guint awaited;
};

G_DEFINE_FINAL_TYPE(QcBenchPane, qc_bench_pane, ADW_TYPE_BIN)

static void add_check(QcBenchPane *self, const QcCheck *check)
{
    static const QcShape shapes[] = { QC_SHAPE_PASS, QC_SHAPE_ERROR, QC_SHAPE_FAIL };
    QcWords name = qc_key_title(check->name);
    g_autofree char *title = check->socket && qc_app_run()->socket_count > 1
                                 ? g_strdup_printf(_("Socket %u: %s"), check->socket, name.text)
                                 : g_strdup(name.text);
    g_autofree char *text = g_strjoin("\n", check->finding, check->remedy, NULL);
    AdwActionRow *row = qc_row_new(title, text);
    adw_action_row_add_prefix(row, qc_mark_new(shapes[check->health], 20));
    gtk_list_box_insert(self->checks, GTK_WIDGET(row), check->health == QC_HEALTH_OK ? -1 : 0);
}

static void checked(gpointer owner, gpointer data, const GError *error)
{
    QcBenchPane *self = owner;
    GArray *checks = data;
    if (error)
        qc_session_notice("%s", error->message);
    for (guint i = 0; i < checks->len; i++)
        add_check(self, &g_array_index(checks, QcCheck, i));
    gtk_spinner_set_spinning(self->spinner, --self->awaited > 0);
}

static gboolean check_station(QcStation *station, gpointer checks, GError **error)
{
    qc_doctor_check_station(station, checks);
    return TRUE;
}

static gboolean check_socket(QcStation *station, QcSocket *socket, const QcRequest *request,
                             gpointer checks, GError **error)
{
    qc_doctor_check_socket(station, socket, checks);
    return TRUE;
}

static QcJob new_job(QcBenchPane *self)
{
    self->awaited++;
    return (QcJob){ check_station, checked, self, qc_checks_new(), (GDestroyNotify)g_array_unref };
}

static void check_sockets(QcBenchPane *self,
                          gboolean (*check)(QcStation *, QcSocket *, const QcRequest *, gpointer,
                                            GError **))
{
    const QcLotRun *lot_run = qc_app_run();
    for (guint i = 0; i < lot_run->socket_count; i++) {
        if (qc_socket_run_is_busy(lot_run->sockets[i]))
            qc_session_notice(_("Socket %u is in use and was not checked."), i + 1);
        else
            qc_socket_run_lend(lot_run->sockets[i], check, new_job(self));
    }
}

static void check_all(QcBenchPane *self)
{
    if (self->awaited)
        return;
    qc_container_clear(self->checks);
    gtk_spinner_start(self->spinner);
    check_sockets(self, check_socket);
    qc_worker_run(qc_session_slow_worker(), new_job(self));
}

static gboolean check_wires(QcStation *station, QcSocket *socket, const QcRequest *request,
                            gpointer checks, GError **error)
{
    return qc_first_check_wires(station, socket, NULL, checks, error);
}

typedef struct {
    QcSettings *draft;
    GArray *checks;
} Trial;

static void trial_free(gpointer data)
{
    Trial *trial = data;
    qc_settings_unref(trial->draft);
    g_array_unref(trial->checks);
    g_free(trial);
}

static gboolean try_draft(QcStation *station, gpointer data, GError **error)
{
    Trial *trial = data;
    return qc_first_try_draft(station, trial->draft, trial->checks, error);
}

static void tried(gpointer owner, gpointer trial, const GError *error)
{
    checked(owner, ((Trial *)trial)->checks, error);
}

static void bench_chosen(gpointer pane, QcSettings *settings)
{
    QcBenchPane *self = pane;
    qc_container_clear(self->checks);
    if (settings == qc_session_settings()) {
        qc_settings_unref(settings);
        check_sockets(self, check_wires);
    } else {
        Trial *trial = g_memdup2(&(Trial){ settings, qc_checks_new() }, sizeof(Trial));
        self->awaited++;
        qc_worker_run(qc_session_slow_worker(),
                      (QcJob){ try_draft, tried, self, trial, trial_free });
    }
    gtk_spinner_set_spinning(self->spinner, self->awaited > 0);
}

static void guide_first_power_on(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_first_power_on(bench_chosen, widget);
}

static void show_facts(QcBenchPane *self)
{
    const QcSettings *settings = qc_session_settings();
    const char *starts[] = { _("Key or foot switch"), _("Scan"), _("Closing the lid") };
    qc_container_clear(self->facts);
    qc_grid_add_fact(self->facts, _("Name"), g_strdup(settings->name));
    qc_grid_add_fact(self->facts, _("A test starts on"), g_strdup(starts[settings->start_on]));
    qc_grid_add_fact(self->facts, _("Station file"),
                     g_strdup(settings->path ? settings->path : _("None: the bench is virtual")));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.main", qc_session_allows(QC_MAY_SET_UP));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.second",
                                  qc_session_allows(QC_MAY_SET_UP));
}

static void edit_settings(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_station_settings();
}

static void qc_bench_pane_class_init(QcBenchPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_TRAINING_PANEL);
    QC_TEMPLATE("setup/bench_pane");
    QC_CHILD(QcBenchPane, checks);
    QC_CHILD(QcBenchPane, facts);
    QC_CHILD(QcBenchPane, spinner);
    QC_CALLBACK(check_all);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, edit_settings);
    gtk_widget_class_install_action(widget_class, "pane.second", NULL, guide_first_power_on);
}

static void qc_bench_pane_init(QcBenchPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show_facts(self);
    g_signal_connect(self, "map", G_CALLBACK(check_all), NULL);
    g_signal_connect_object(qc_session_get(), "changed", G_CALLBACK(show_facts), self,
                            G_CONNECT_SWAPPED);
}
