/* One socket of the station: its fixture and camera, real or virtual. Calls block, and one thread
 * at a time makes them. The hardware is opened on first use and again after any fault. */
#pragma once

#include "fixtures/recording/recording.h"
#include "fixtures/virtual/bench.h"
#include "station/sockets/camera_store.h"
#include "station/sockets/meter_store.h"
#include "station/station.h"
#include "tests_seq/engine/runner.h"

typedef struct QcSocket QcSocket;

/* @number counts from 1. The virtual bench runs ahead of the wall clock unless @real_time. */
QcSocket *qc_socket_new(QcSettings *settings, guint number, gboolean real_time);
void qc_socket_free(QcSocket *socket);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSocket, qc_socket_free)

guint qc_socket_number(const QcSocket *socket);
QcClock *qc_socket_clock(QcSocket *socket);
/* NULL on a real bench. */
QcVirtualBench *qc_socket_virtual_bench(QcSocket *socket);
/* Virtual bench only: seats unit @seed of the request's module with @faults (may be NULL). */
gboolean qc_socket_seat_virtual(QcSocket *socket, const QcRequest *request, guint32 seed,
                                const char *const *faults, GError **error) QC_MUST_CHECK;

/* Takes the fixture and makes it safe, whatever a crash left. Worth calling at start-up. */
gboolean qc_socket_open(QcSocket *socket, GError **error) QC_MUST_CHECK;
/* Lets go of bridge and camera, so that another user or the doctor can have them. */
void qc_socket_close(QcSocket *socket);
/* Opens the fixture if need be. Borrowed until the next call on the socket. */
QcFixture *qc_socket_fixture(QcSocket *socket, GError **error);
/* For the doctor, after that has failed: whatever of the bench can be reached by itself. */
void qc_socket_check_without_fixture(QcSocket *socket, const QcFindings *findings);
/* Borrowed until the next call on the socket. NULL with no error if there is no camera. */
QcCamera *qc_socket_camera(QcSocket *socket, GError **error);
/* Borrowed. NULL if there is none. */
QcColorimeter *qc_socket_colorimeter(QcSocket *socket);
/* Between tests. A fixture with no lid switch reads as closed. */
gboolean qc_socket_read_lid(QcSocket *socket, gboolean *closed, GError **error) QC_MUST_CHECK;
/* Lights the fixture's lamp for a verdict that is on disk; both lamps for an error. */
void qc_socket_show_verdict(QcSocket *socket, QcVerdict verdict);

/* Runs the sequence and stores nothing: see qc_test_unit() for that. A fault of the station gives a
 * record with the verdict "error". NULL means that the request was refused before any rail rose.
 * @station supplies the names and calibrations, and belongs to the calling thread. */
QcRecord *qc_socket_test(QcSocket *socket, QcStation *station, const QcRequest *request,
                         GError **error);

/* Powers the module with all pixels lit, calls @work and powers down. The request's sequence and
 * serial are not used, here or in a soak. */
gboolean qc_socket_with_lit_module(QcSocket *socket, const QcRequest *request, QcLitWork work,
                                   gpointer data, GError **error) QC_MUST_CHECK;
gboolean qc_socket_soak(QcSocket *socket, QcStation *station, const QcRequest *request,
                        const QcSoak *soak, GError **error) QC_MUST_CHECK;

/* For support files: the two halves of qc_socket_test(), and a recording under the drivers. */

typedef struct {
    QcMeterCalibration meters;
    QcCameraStatus *camera;
    double guard_band;
    gboolean cleaned; /* as in QcRig */
} QcSocketCalibration;

void qc_socket_calibration_clear(QcSocketCalibration *calibration);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcSocketCalibration, qc_socket_calibration_clear)

/* A socket keeps the hardware's settings that it began with. Refuses once @station has others. */
gboolean qc_socket_check_current(const QcSocket *socket, QcStation *station, GError **error)
    QC_MUST_CHECK;
/* Also checks that, and the request. */
gboolean qc_socket_load_calibration(QcSocket *socket, QcStation *station, const QcRequest *request,
                                    QcSocketCalibration *calibration, GError **error) QC_MUST_CHECK;
QcRecord *qc_socket_run(QcSocket *socket, const QcSocketCalibration *calibration,
                        const QcRequest *request);

/* Closes the hardware, and records from its opening until the socket is freed. Borrowed. */
QcRecording *qc_socket_begin_recording(QcSocket *socket);
/* A socket with @recording in place of any hardware. Its records are marked as simulated. */
QcSocket *qc_socket_new_playing(QcSettings *settings, guint number, const QcProfile *profile,
                                QcRecording *recording);
