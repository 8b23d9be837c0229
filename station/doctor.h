/* Checks of the whole station, each with its remedy. */
#pragma once

#include "common/health.h"
#include "station/sockets/socket.h"

typedef struct {
    char *name;   /* "bridge", "meters", "camera", "disk", "mes", ... */
    guint socket; /* 0 if it is about the station */
    QcHealth health;
    char *finding;
    char *remedy; /* NULL if all is well */
} QcCheck;

/* An array of QcCheck that owns their strings. */
GArray *qc_checks_new(void);
/* Whether none is a fault. */
gboolean qc_checks_are_sound(const GArray *checks);
/* These block, so keep them off the main thread. No rail rises. */
void qc_doctor_check_socket(QcStation *station, QcSocket *socket, GArray *checks);
void qc_doctor_check_station(QcStation *station, GArray *checks);
/* Rails rise here: see qc_first_check_wires(). */
void qc_doctor_check_wires(QcSocket *socket, GArray *checks);
