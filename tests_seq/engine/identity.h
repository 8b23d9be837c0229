/* Whether the socket holds what it should: the adapter, a module, its address, its controller. */
#pragma once

#include "tests_seq/engine/context.h"

/* Before any rail rises. */
gboolean qc_identity_check_adapter(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Straight after reset. Sends the first "display off", and asks what the bus allows asking. */
gboolean qc_identity_probe(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* With the display on. */
gboolean qc_identity_check_presence(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* It is on I2C and has never acknowledged, so nothing can be read from it. */
gboolean qc_identity_is_silent(const QcTestContext *test);
/* For a module that has shown itself alive. */
gboolean qc_identity_require_acknowledge(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* For one that has not: if it never acknowledged either, the fault may be the bench's. */
gboolean qc_identity_doubt_silence(QcTestContext *test, GError **error) QC_MUST_CHECK;
