/* The operator's part of a recording: the answers to questions. */
#pragma once

#include "fixtures/recording/recording.h"
#include "tests_seq/engine/request.h"

typedef struct {
    QcRecording *recording;
    QcObserver person;
} QcOperatorTap;

/* @request with its answers passing through @recording. It borrows @tap, which this fills. */
QcRequest qc_tap_operator(QcOperatorTap *tap, QcRecording *recording, const QcRequest *request);
