#include "ui/pages/socket_tile.h"

#include "ui/model/session.h"
#include "ui/pages/prompt.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

struct _QcSocketTile {
    AdwBin parent;
    QcMark *mark;
    GtkLabel *word, *caption, *power, *remarks;
    QcSocketRun *socket;
};

G_DEFINE_FINAL_TYPE(QcSocketTile, qc_socket_tile, ADW_TYPE_BIN)

#define LONG_WORD 6 /* characters that fit at the largest size */

/* A starter bench has no rail switches: its carrier board stays live. */
static const char *idle_words(const QcSocketState *socket)
{
    return qc_session_settings()->sockets[socket->number - 1].wiring.has_meters
               ? _("Unpowered: safe to remove")
               : _("Switch off before removing");
}

void qc_socket_tile_update(QcSocketTile *self)
{
    const QcSocketState *socket = qc_socket_run_state(self->socket);
    QcBadge badge = qc_badge_of_socket(socket);
    g_autoptr(GString) remarks = g_string_new(NULL);
    gboolean live = socket->powered || socket->phase == QC_PHASE_TESTING;
    qc_mark_set_shape(self->mark, badge.shape);
    qc_shape_apply_style(badge.shape, GTK_WIDGET(self));
    qc_label_show(self->word, badge.word);
    qc_widget_set_style(self->word, "long", g_utf8_strlen(badge.word, -1) > LONG_WORD);
    gtk_label_set_text(self->caption, qc_prompt_subject(socket));
    if (qc_app_run()->socket_count > 1)
        g_string_printf(remarks, _("Socket %u"), socket->number);
    qc_prompt_append_remarks(socket, remarks);
    qc_label_show(self->remarks, remarks->str);
    qc_label_show(self->power, live ? _("Powered: do not touch") : idle_words(socket));
    qc_widget_set_style(self->power, "live", live);
    qc_widget_set_style(self, "active", self->socket == qc_app_run()->active);
}

static void on_tapped(QcSocketTile *self)
{
    qc_lot_run_select(qc_app_run(), self->socket);
}

GtkWidget *qc_socket_tile_new(QcSocketRun *socket, gboolean several)
{
    QcSocketTile *self = g_object_new(QC_TYPE_SOCKET_TILE, NULL);
    int size = several ? 56 : 116;
    self->socket = socket;
    g_object_set(self->mark, "content-width", size, "content-height", size, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), several ? "several" : "single");
    return GTK_WIDGET(self);
}

static void qc_socket_tile_class_init(QcSocketTileClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_MARK);
    QC_TEMPLATE("pages/socket_tile");
    QC_CHILD(QcSocketTile, mark);
    QC_CHILD(QcSocketTile, word);
    QC_CHILD(QcSocketTile, caption);
    QC_CHILD(QcSocketTile, power);
    QC_CHILD(QcSocketTile, remarks);
    QC_CALLBACK(on_tapped);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
}

static void qc_socket_tile_init(QcSocketTile *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_widget_name_by(self, self->word);
}
