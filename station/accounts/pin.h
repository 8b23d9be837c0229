/* PINs: hashed with Argon2id, and guessed only slowly. */
#pragma once

#include "station/station.h"

/* Refuses a PIN of fewer than 4 or more than 64 characters. */
char *qc_pin_hash(const char *pin, GError **error);
/* Counts the attempt against the account, and locks it after too many. */
gboolean qc_pin_check(QcStation *station, const char *name, const char *pin, GError **error)
    QC_MUST_CHECK;
