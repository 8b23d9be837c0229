/* Stands in for hub_link.c in a build without libpq. No connection is ever made. */
#include <glib/gi18n.h>

#include "db/plant/hub_link.h"

QcHub *qc_hub_connect(const QcHubLogin *login, GError **error)
{
    qc_fail(error, QC_ERROR_REFUSED,
            _("this oledqc was built without libpq, so it cannot reach the plant's hub; install "
              "libpq-dev and build it again"));
    return NULL;
}

void qc_hub_free(QcHub *hub)
{
}

QcHubTrust qc_hub_trust(const QcHub *hub)
{
    g_return_val_if_reached(QC_HUB_UNVERIFIED);
}

gboolean qc_hub_query(QcHub *hub, const char *sql, const char *const *values, QcHubRows *rows,
                      GError **error)
{
    g_return_val_if_reached(FALSE);
}

gboolean qc_hub_copy_start(QcHub *hub, const char *sql, const GString *data, GError **error)
{
    g_return_val_if_reached(FALSE);
}

gboolean qc_hub_copy_finish(QcHub *hub, GError **error)
{
    g_return_val_if_reached(FALSE);
}
