/* Between the files that make up a socket. */
#pragma once

#include "ui/model/socket_model.h"

struct _QcSocketModel {
    GObject parent;
    QcSocketModelState state;
    QcWorker *worker;
    QcSocket *socket; /* the worker's alone */
    QcVirtualBench *virtual_bench;
    void (*take_lot)(QcLotSnapshot *snapshot);
    char *module;
    GCancellable *stop;
    GAsyncQueue *answers; /* QcAnswer, to the testing thread */
    gboolean lid_pending, lid_was_open;
};

void qc_socket_model_enter(QcSocketModel *self, QcPhase phase);
/* Passes a running test's steps, power and questions to the socket's state. */
QcObserver qc_socket_model_observer(QcSocketModel *self);
void qc_order_copy(QcOrder *to, const QcOrder *from);
void qc_order_clear(QcOrder *order);
