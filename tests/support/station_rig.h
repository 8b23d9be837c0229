/* A whole station on the virtual bench, for tests and benchmarks that run sequences. */
#pragma once

#include "station/sockets/socket.h"

/* The default test without the camera, which is most of a unit's CPU time. */
#define QC_ELECTRICAL_SEQUENCE                                                                     \
    "[contact]\n[power_up]\n[ram]\n[voltages]\n[currents]\n[sleep_currents]\n[power_down]\n"

typedef struct {
    QcSettings *settings;
    QcStation *station;
    QcSocket *socket;
    QcVirtualBench *bench;
    QcProfile *profile;
    QcSequence *sequence;
    QcRequest request; /* on spi4 and the pump, until changed */
    guint32 seed;
} QcTestRig;

/* @sequence is a name, or a file's text. The database goes in the user's data folder. */
QcTestRig *qc_test_rig_new(const char *station_text, const char *module, const char *sequence);
void qc_test_rig_free(QcTestRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcTestRig, qc_test_rig_free)

/* Seats a unit with @faults, which spaces separate. */
void qc_test_rig_seat(QcTestRig *rig, const char *faults);
/* Seats, tests, and asserts that the bench has no complaint and is left unpowered. */
QcRecord *qc_test_rig_run(QcTestRig *rig, const char *faults);
void qc_test_assert_bench_content(QcVirtualBench *bench, const char *doing);
/* The record's one defect, which must be of @kind_name. */
const QcDefect *qc_test_only_defect(const QcRecord *record, const char *kind_name);
