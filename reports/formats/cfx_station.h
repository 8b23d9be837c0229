/* The CFX messages about the station itself. They go only to a broker, never into a file. */
#pragma once

#include "reports/formats/cfx_envelope.h"

/* Each gives one envelope of this moment. */
GBytes *qc_cfx_connected(const char *handle);
GBytes *qc_cfx_heartbeat(const char *handle, double period_s);
GBytes *qc_cfx_shutting_down(const char *handle);

/* What goes around the envelopes of @report's test: before them the recipe, if it is another than
 * the station's last, and the change to working; after them the change back. All of it follows from
 * stored tests, so it has the same ids each time and outlasts a broker's absence. */
gboolean qc_cfx_write_test_begins(QcJson *json, const QcDataReport *report, gint64 *began_us,
                                  GError **error) QC_MUST_CHECK;
void qc_cfx_write_test_ends(QcJson *json, const QcDataReport *report, gint64 began_us);
