/* What is put into a socket of the virtual bench. */
#pragma once

#include "station/sockets/socket.h"

typedef struct {
    const char *title; /* pass it through _() */
    const char *fault; /* a spec of the virtual bench, where X and Y stand for a random place */
} QcTrainingLoad;

/* The first two have no fault: the box's own units, some of them faulty, and good ones. Ends with a
 * NULL title. */
extern const QcTrainingLoad qc_training_loads[];
enum { QC_LOAD_FROM_BOX, QC_LOAD_GOOD };

typedef struct {
    guint load; /* an index into qc_training_loads */
    guint32 box_seed;
    guint box_size, place; /* the place counts from 0 */
} QcTrainingUnit;

/* On the socket's worker. Mends the station, then seats the unit. Does nothing on a real bench. */
gboolean qc_training_seat(QcSocket *socket, const QcRequest *request, QcTrainingUnit unit,
                          GError **error) QC_MUST_CHECK;
/* What an inspector would see on that unit, such as "scratch=0.05x1.2". Never NULL. */
GStrv qc_training_findings(QcTrainingUnit unit);
/* What an eye would see on the seated module now. NULL if @bench is, or the socket is empty. */
QcImage *qc_training_glass(QcVirtualBench *bench);
