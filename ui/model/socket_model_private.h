/* Between the files that make up a bay. */
#pragma once

#include "ui/model/socket_model.h"

struct _QcBay {
    GObject parent;
    QcBayState state;
    QcWorker *worker;
    QcSocket *socket; /* the worker's alone */
    QcVirtualBench *virtual_bench;
    void (*take_lot)(QcLotSnapshot *snapshot);
    char *module;
    GCancellable *stop;
    GAsyncQueue *answers; /* QcAnswer, to the testing thread */
    gboolean lid_pending, lid_was_open;
};

void qc_bay_enter(QcBay *self, QcPhase phase);
/* Passes a running test's steps, power and questions to the bay's state. */
QcObserver qc_bay_observer(QcBay *self);
void qc_order_copy(QcOrder *to, const QcOrder *from);
void qc_order_clear(QcOrder *order);
