#include "ui/model/lot_run_model.h"

#include "ui/model/session.h"
#include "ui/model/sound.h"

#define LID_POLL_MS 100

struct _QcLotRunModel {
    GObject parent;
    QcLotRun *run;
    QcSpeaker *speaker;
    guint lid_timer;
};

G_DEFINE_FINAL_TYPE(QcLotRunModel, qc_lot_run_model, G_TYPE_OBJECT)

static QcLotRunModel *model;

QcLotRunModel *qc_lot_run_model_get(void)
{
    return model;
}

QcLotRun *qc_app_run(void)
{
    return model ? model->run : NULL;
}

static QcSound sound_of(const QcSocketState *socket)
{
    if (socket->phase == QC_PHASE_FAULT)
        return QC_SOUND_ERROR;
    return socket->minor || socket->status.blemished || socket->record->verdict != QC_VERDICT_PASS
               ? QC_SOUND_FAIL
               : QC_SOUND_PASS;
}

static void on_event(gpointer unused, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    if (event == QC_RUN_CHANGED)
        g_signal_emit_by_name(model, "changed");
    else if (event == QC_RUN_FINISHED)
        qc_speaker_play(model->speaker, sound_of(qc_socket_run_state(socket)));
    else if (event == QC_RUN_STORED)
        qc_session_records_changed();
    else if (event == QC_RUN_NOTICE)
        qc_session_notice("%s", text);
}

static void refresh_lot(void)
{
    qc_lot_run_refresh(model->run, qc_session_db_worker());
}

static gboolean poll_lids(gpointer unused)
{
    qc_lot_run_poll_lids(model->run);
    return G_SOURCE_CONTINUE;
}

void qc_lot_run_model_start(void)
{
    model = g_object_new(QC_TYPE_LOT_RUN_MODEL, NULL);
    model->speaker = qc_speaker_new();
    model->run = qc_lot_run_new(&(QcRunOptions){ qc_session_pool(), .interactive = TRUE,
                                                 .real_time = TRUE, .listener = on_event });
    model->lid_timer = g_timeout_add(LID_POLL_MS, poll_lids, NULL);
    g_signal_connect(qc_session_get(), "records-changed", refresh_lot, NULL);
}

void qc_lot_run_model_end(void)
{
    if (!model)
        return;
    g_source_remove(model->lid_timer);
    qc_lot_run_free(model->run);
    qc_speaker_free(model->speaker);
    g_clear_object(&model);
}

static void qc_lot_run_model_class_init(QcLotRunModelClass *class)
{
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void qc_lot_run_model_init(QcLotRunModel *self)
{
}
