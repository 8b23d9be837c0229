/* The MES's secrets, held in memory for one round of delivery. */
#pragma once

#include "reports/mes/mes_settings.h"

typedef struct {
    char *token, *password, *key_password, *proxy_password; /* NULL where unset */
    GPtrArray *disguises; /* every form in which a server might quote one back */
} QcSecrets;

/* Messages name the file or variable, never its contents. */
QcSecrets *qc_secrets_load(const QcMesSettings *settings, GError **error);
void qc_secrets_free(QcSecrets *secrets);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSecrets, qc_secrets_free)

/* Makes a server's words fit for the database and a terminal: one line of valid UTF-8, of at most
 * @limit characters, with each secret replaced by "[secret]". */
char *qc_secrets_blank(const QcSecrets *secrets, const char *bytes, gsize size, glong limit);

/* No form of a secret is longer, so that text read this far past a limit can be cut safely. */
#define QC_SECRET_MAX_DISGUISED ((gsize)3 * 16384)
