/* The live picture with its aids for aiming and focusing, and the camera's calibration. */
#include "common/quantity.h"
#include "reports/text/wording.h"
#include "station/recipes/choice.h"
#include "station/sockets/camera_setup.h"
#include "ui/forms/dialog.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/setup/subject_bar.h"
#include "ui/widgets/limit_bar.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/picture.h"
#include "ui/words.h"

#include <glib/gi18n.h>
#include <math.h>

struct _QcCameraPane {
    AdwBin parent;
    QcSubjectBar *subject;
    QcPicture *picture;
    GtkGrid *aids;
    GtkLabel *state, *live_label;
    GtkWidget *hint;
    QcSocketRun *viewing; /* the socket whose live view runs, or NULL */
    double best_focus;
    gint picture_pending; /* atomic: a slow window drops pictures instead of queueing them */
};

G_DEFINE_FINAL_TYPE(QcCameraPane, qc_camera_pane, ADW_TYPE_BIN)

static void add_aid(QcCameraPane *self, int row, const char *name, QcWords text, double value,
                    double min, double max)
{
    QcMeasurement reading = { .value = value, .min = min, .max = max };
    reading.result = value < min || value > max ? QC_OUTCOME_FAIL : QC_OUTCOME_PASS;
    GtkWidget *figure = qc_label_new(text.text, "numeric heading");
    gtk_widget_set_halign(figure, GTK_ALIGN_END);
    gtk_grid_attach(self->aids, qc_label_new(name, NULL), 0, 2 * row, 1, 1);
    gtk_grid_attach(self->aids, figure, 1, 2 * row, 1, 1);
    gtk_grid_attach(self->aids, qc_limit_bar_new(&reading), 0, 2 * row + 1, 2, 1);
}

typedef struct {
    QcCameraPane *pane;
    QcView view; /* without its picture */
    cairo_surface_t *surface;
} Sight;

static gboolean show_sight(gpointer data)
{
    g_autofree Sight *sight = data;
    QcCameraPane *self = sight->pane;
    const QcView *view = &sight->view;
    qc_picture_set_surface(self->picture, sight->surface);
    cairo_surface_destroy(sight->surface);
    gtk_widget_hide(self->hint);
    self->best_focus = fmax(self->best_focus, view->focus);
    qc_container_clear(self->aids);
    add_aid(self, 0, _("Focus, against the best so far"), qc_percent(view->focus), view->focus,
            0.9 * self->best_focus, NAN);
    add_aid(self, 1, _("Exposure level"), qc_percent(view->level), view->level, QC_VIEW_LEAST_LEVEL,
            QC_VIEW_MOST_LEVEL);
    add_aid(self, 2, _("Overexposed area"), qc_percent(view->clipped), view->clipped, NAN,
            QC_VIEW_MOST_CLIPPED);
    add_aid(self, 3, _("Camera pixels per pixel"), qc_fixed(view->pitch, 1), view->pitch,
            QC_VIEW_LEAST_PITCH, NAN);
    g_atomic_int_set(&self->picture_pending, FALSE);
    return G_SOURCE_REMOVE;
}

static gboolean on_view(gpointer pane, const QcView *view)
{
    if (g_atomic_int_compare_and_exchange(&((QcCameraPane *)pane)->picture_pending, FALSE, TRUE)) {
        Sight sight = { pane, *view, qc_surface_from_image(view->picture) };
        g_idle_add(show_sight, g_memdup2(&sight, sizeof sight));
    }
    return TRUE;
}

static gboolean view(QcStation *station, QcSocket *socket, const QcRequest *request, gpointer pane,
                     GError **error)
{
    return qc_station_camera_view(station, socket, request, on_view, pane, error);
}

static gboolean set_up(QcStation *station, QcSocket *socket, const QcRequest *request,
                       gpointer unused, GError **error)
{
    return qc_station_camera_set_up(station, socket, request, error);
}

static gboolean calibrate(QcStation *station, QcSocket *socket, const QcRequest *request,
                          gpointer light, GError **error)
{
    return qc_station_camera_calibrate(station, socket, request, light, error);
}

static void refresh_actions(QcCameraPane *self)
{
    gboolean idle = !qc_socket_run_is_busy(qc_subject_bar_socket(self->subject));
    gboolean engineer = qc_session_allows(QC_MAY_SET_UP);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.main", idle || self->viewing);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.set-up", idle && engineer);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.calibrate", idle && engineer);
    gtk_widget_set_sensitive(GTK_WIDGET(self->subject), !self->viewing);
    qc_label_show(self->live_label, self->viewing ? _("End the live view") : _("Live view"));
}

typedef struct {
    guint socket;
    char *module;
    QcSupply supply;
    QcCameraStatus *status;
} Inquiry;

static void inquiry_free(gpointer data)
{
    Inquiry *inquiry = data;
    g_clear_pointer(&inquiry->status, qc_camera_status_free);
    g_free(inquiry->module);
    g_free(inquiry);
}

static gboolean inquire(QcStation *station, gpointer data, GError **error)
{
    Inquiry *inquiry = data;
    const QcProfile *profile = qc_recipe_profile(station, inquiry->module, error);
    if (profile)
        inquiry->status =
            qc_station_camera_status(station, inquiry->socket, profile, inquiry->supply, error);
    return inquiry->status != NULL;
}

static void show_state(gpointer owner, gpointer data, const GError *error)
{
    const QcCameraStatus *status = ((Inquiry *)data)->status;
    GtkLabel *label = QC_CAMERA_PANE(owner)->state;
    const char *states[] = {
        [QC_CAMERA_STATE_ABSENT] =
            _("This socket has no camera. The operator judges the patterns."),
        [QC_CAMERA_STATE_NOT_SET_UP] = _("Not set up for this module: each test is slower."),
        [QC_CAMERA_STATE_SET_UP] =
            _("Set up, not calibrated: brightness and colour are not judged."),
        [QC_CAMERA_STATE_EXPIRED] =
            _("The calibration has expired: brightness and colour are not judged."),
        [QC_CAMERA_STATE_CALIBRATED] = _("Calibrated."),
    };
    if (error) {
        qc_label_show(label, error->message);
    } else if (status->state == QC_CAMERA_STATE_CALIBRATED && status->calibration->expires_us > 0 &&
               status->calibration->expires_us < G_MAXINT64) {
        qc_label_printf(label, _("Calibrated, valid until %.10s."),
                        qc_local_moment(status->calibration->expires_us).text);
    } else {
        qc_label_show(label, states[status->state]);
    }
}

static void read_state(QcCameraPane *self)
{
    refresh_actions(self);
    if (!*qc_subject_bar_module(self->subject))
        return;
    Inquiry *inquiry = g_new0(Inquiry, 1);
    *inquiry = (Inquiry){ qc_socket_run_state(qc_subject_bar_socket(self->subject))->number,
                          g_strdup(qc_subject_bar_module(self->subject)),
                          qc_subject_bar_supply(self->subject) };
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ inquire, show_state, self, inquiry, inquiry_free });
}

static void ended(gpointer owner, gpointer data, const GError *error)
{
    QcCameraPane *self = owner;
    if (error)
        qc_session_notice("%s", error->message);
    else if (!self->viewing)
        qc_session_notice(_("The camera’s set-up is saved."));
    self->viewing = NULL;
    read_state(self);
}

static void end_view(QcCameraPane *self)
{
    if (self->viewing)
        qc_socket_run_stop(self->viewing);
}

static gboolean start_calibration(QcDialog *dialog, QcFields *fields, GError **error)
{
    QcCameraPane *self = g_object_get_data(G_OBJECT(dialog), "pane");
    QcLight light = { NAN, NAN, NAN };
    gboolean colour = *qc_field(fields, "x") || *qc_field(fields, "y");
    if (!qc_quantity_parse(qc_field(fields, "luminance"), "", &light.cd_m2, error) ||
        (colour && (!qc_quantity_parse(qc_field(fields, "x"), "", &light.cie_x, error) ||
                    !qc_quantity_parse(qc_field(fields, "y"), "", &light.cie_y, error))))
        return FALSE;
    qc_subject_bar_run(self->subject, calibrate,
                       (QcJob){ NULL, ended, self, g_memdup2(&light, sizeof light), g_free });
    return TRUE;
}

static void act(GtkWidget *widget, const char *action, GVariant *unused)
{
    static const QcForm form = { "reference_light", N_("Calibrate the camera"), N_("Calibrate"),
                                 start_calibration };
    QcCameraPane *self = QC_CAMERA_PANE(widget);
    if (g_str_equal(action, "pane.set-up")) {
        qc_subject_bar_run(self->subject, set_up, (QcJob){ NULL, ended, self });
    } else if (g_str_equal(action, "pane.calibrate")) {
        QcDialog *dialog =
            qc_dialog_open(&form, _("Seat the reference module, and enter what a light "
                                    "meter reads from it with every pixel lit."));
        g_object_set_data(G_OBJECT(dialog), "pane", self);
    } else if (self->viewing) {
        end_view(self);
    } else if (qc_subject_bar_run(self->subject, view, (QcJob){ NULL, ended, self, self })) {
        self->viewing = qc_subject_bar_socket(self->subject);
        self->best_focus = 0;
    }
    refresh_actions(self);
}

static void qc_camera_pane_class_init(QcCameraPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_SUBJECT_BAR);
    g_type_ensure(QC_TYPE_PICTURE);
    QC_TEMPLATE("setup/camera_pane");
    QC_CHILD(QcCameraPane, subject);
    QC_CHILD(QcCameraPane, picture);
    QC_CHILD(QcCameraPane, aids);
    QC_CHILD(QcCameraPane, state);
    QC_CHILD(QcCameraPane, live_label);
    QC_CHILD(QcCameraPane, hint);
    QC_CALLBACK(read_state);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.set-up", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.calibrate", NULL, act);
}

static void qc_camera_pane_init(QcCameraPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    /* A still pattern left burning would mark the module. */
    g_signal_connect(self, "unmap", G_CALLBACK(end_view), NULL);
    g_signal_connect_object(qc_lot_run_model_get(), "changed", G_CALLBACK(refresh_actions), self,
                            G_CONNECT_SWAPPED);
}
