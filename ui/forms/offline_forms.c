#include "ui/forms/offline_forms.h"

#include "station/inspection/offline.h"
#include "ui/forms/dialog.h"
#include "ui/model/lot_run_model.h"

#include <glib/gi18n.h>

static void review_sockets(QcFields *fields)
{
    const QcLotRun *lot_run = qc_app_run();
    for (guint i = 0; i < lot_run->socket_count; i++)
        qc_socket_run_review(lot_run->sockets[i]);
}

static gboolean allow(QcStation *station, QcFields *fields, GError **error)
{
    return qc_offline_allow(station, qc_field(fields, "duration"), qc_field(fields, "reason"),
                            error);
}

void qc_form_allow_offline(void)
{
    static const QcForm form = { "offline", N_("Work offline"), N_("Allow"), .submit = allow,
                                 .done = review_sockets };
    QcDialog *dialog = qc_dialog_open(
        &form, _("A supervisor lets tests go on when the MES gives no answer. Those units and "
                 "their lots are marked. A no from the MES still holds."));
    qc_dialog_set(dialog, "duration", "1 h");
}

static gboolean end(QcStation *station, QcFields *fields, GError **error)
{
    return qc_offline_end(station, error);
}

void qc_form_end_offline(void)
{
    static const QcForm form = { "message", N_("End working offline"), N_("End it"), .submit = end,
                                 .done = review_sockets };
    qc_dialog_open(&form, _("From now on, each test needs the MES’s yes again."));
}
