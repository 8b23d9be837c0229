#include "ui/setup/subject_bar.h"

#include "station/recipes/choice.h"
#include "ui/model/choices.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

struct _QcSubjectBar {
    AdwBin parent;
    GtkDropDown *socket, *module, *supply;
    char wanted[65]; /* selected whenever the modules are listed */
};

G_DEFINE_FINAL_TYPE(QcSubjectBar, qc_subject_bar, ADW_TYPE_BIN)

QcSocketRun *qc_subject_bar_socket(QcSubjectBar *self)
{
    return qc_app_run()->sockets[gtk_drop_down_get_selected(self->socket)];
}

const char *qc_subject_bar_module(QcSubjectBar *self)
{
    return qc_choice_text(self->module);
}

QcSupply qc_subject_bar_supply(QcSubjectBar *self)
{
    return gtk_drop_down_get_selected(self->supply);
}

void qc_subject_bar_hide_supply(QcSubjectBar *self)
{
    gtk_widget_hide(GTK_WIDGET(self->supply));
}

void qc_subject_bar_show_module_only(QcSubjectBar *self)
{
    gtk_widget_hide(GTK_WIDGET(self->socket));
    qc_subject_bar_hide_supply(self);
}

typedef struct {
    QcSocketWork work;
    QcJob job;
    char *module;
    QcSupply supply;
    QcTrainingUnit unit;
} Task;

static void task_free(gpointer data)
{
    Task *task = data;
    if (task->job.free_data)
        task->job.free_data(task->job.data);
    g_free(task->module);
    g_free(task);
}

static gboolean run_task(QcStation *station, QcSocket *socket, const QcRequest *bare, gpointer data,
                         GError **error)
{
    Task *task = data;
    g_autoptr(QcRecipe) recipe =
        qc_choices_apply(qc_recipe_choose(station, &(QcRecipeChoice){ task->module }, error));
    if (!recipe)
        return FALSE;
    QcRequest request = qc_recipe_request(recipe);
    request.supply = task->supply;
    request.stop = bare->stop;
    request.observer = bare->observer;
    return qc_training_seat(socket, &request, task->unit, error) &&
           task->work(station, socket, &request, task->job.data, error);
}

static void task_done(gpointer owner, gpointer data, const GError *error)
{
    Task *task = data;
    task->job.done(owner, task->job.data, error);
}

gboolean qc_subject_bar_run(QcSubjectBar *self, QcSocketWork work, QcJob job)
{
    QcSocketRun *socket = qc_subject_bar_socket(self);
    Task *task = g_new0(Task, 1);
    *task = (Task){ work,
                    job,
                    g_strdup(qc_subject_bar_module(self)),
                    qc_subject_bar_supply(self),
                    { MAX(qc_app_run()->training_load, QC_LOAD_GOOD) } };
    if (qc_socket_run_is_busy(socket)) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        task_free(task);
        return FALSE;
    }
    qc_socket_run_lend(socket, run_task, (QcJob){ NULL, task_done, job.owner, task, task_free });
    return TRUE;
}

static void announce(QcSubjectBar *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void offer_modules(gpointer owner, const char *const *modules)
{
    QcSubjectBar *self = owner;
    const QcLotDetails *in_hand = qc_app_run()->details;
    qc_choice_fill(self->module, modules);
    if (*self->wanted) {
        qc_choice_select(self->module, self->wanted);
    } else if (in_hand) {
        qc_choice_select(self->module, in_hand->recipe->profile->id);
        gtk_drop_down_set_selected(self->supply, in_hand->recipe->supply);
    }
    announce(self);
}

static void on_map(QcSubjectBar *self)
{
    qc_session_offer_modules(offer_modules, self);
}

void qc_subject_bar_select_module(QcSubjectBar *self, const char *id)
{
    g_strlcpy(self->wanted, id, sizeof self->wanted);
    on_map(self);
}

static void qc_subject_bar_class_init(QcSubjectBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    QC_TEMPLATE("setup/subject_bar");
    QC_CHILD(QcSubjectBar, socket);
    QC_CHILD(QcSubjectBar, module);
    QC_CHILD(QcSubjectBar, supply);
    QC_CALLBACK(announce);
}

static void qc_subject_bar_init(QcSubjectBar *self)
{
    guint count = qc_app_run()->socket_count;
    g_auto(GStrv) sockets = g_new0(char *, count + 1);
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < count; i++)
        sockets[i] = g_strdup_printf(_("Socket %u"), i + 1);
    qc_choice_fill(self->socket, (const char *const *)sockets);
    gtk_widget_set_visible(GTK_WIDGET(self->socket), count > 1);
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
}
