/* PINs: hashed with Argon2id, and guessed only slowly. */
#pragma once

#include "db/core/db.h"
#include "station/settings.h"

/* Refuses a PIN of fewer than 4 or more than 64 characters. */
char *qc_pin_hash(const char *pin, GError **error);
/* Counts the attempt against the account, and locks it after too many. */
gboolean qc_pin_check(QcDb *db, const QcSettings *settings, const char *name, const char *pin,
                      GError **error) QC_MUST_CHECK;
