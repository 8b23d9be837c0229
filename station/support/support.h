/* Handing a bench over: one test is recorded into a support file, which runs again with no
 * hardware. Neither the recorded result nor a replayed one is stored. */
#pragma once

#include "station/sockets/socket.h"
#include "station/support/support_file.h"

/* Refuses a sequence that runs a program of the user's: a recording does not hold what that does,
 * and a file from elsewhere must never start one. */
gboolean qc_support_check_sequence(const QcSequence *sequence, GError **error) QC_MUST_CHECK;

/* Runs the doctor and then the test, and writes @path whatever the verdict. @socket keeps
 * recording, so free it afterwards. */
QcRecord *qc_support_record(QcStation *station, QcSocket *socket, const QcRequest *request,
                            const char *path, GError **error);

typedef struct {
    QcRecord *record; /* always marked as simulated */
    /* NULL if the drivers made the recorded calls and the record is the recorded one. Else the
     * first thing that differs, in words. */
    char *difference;
} QcReplay;

void qc_replay_clear(QcReplay *replay);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcReplay, qc_replay_clear)

/* Plays @file, which cannot then be played again. It opens no device, address or database, and
 * starts no program. */
gboolean qc_support_replay(QcSupportFile *file, QcReplay *replay, GError **error) QC_MUST_CHECK;
