/* From parts on the table to a bench that may take a module: its station file, and its wires. */
#pragma once

#include "fixtures/benches/bench_kinds.h"
#include "fixtures/bridge/ftdi_usb.h"
#include "station/doctor.h"

/* The attached bridges that a station file could name, as QcBridgeInfo. Drives none of them. */
GArray *qc_first_bridges(void);
/* The one of @bridges with @serial or, if that is NULL, the only one. */
const QcBridgeInfo *qc_first_choose_bridge(const GArray *bridges, const char *serial,
                                           GError **error);
/* The settings of a new station of @kind on @bridge, or with @bridge NULL on the virtual bench. */
QcSettings *qc_first_draft(const QcBenchKind *kind, const QcBridgeInfo *bridge, GError **error);
/* The station's @own settings if they are of that bench and bridge, or else a draft. */
QcSettings *qc_first_settings(QcSettings *own, const QcBenchKind *kind, const QcBridgeInfo *bridge,
                              GError **error);
/* Never replaces a file. */
gboolean qc_first_save(const QcSettings *draft, const char *path, GError **error) QC_MUST_CHECK;

/* What the socket must hold while its wires are checked, translated. */
const char *qc_first_instruction(const QcWiring *wiring);
/* Adds the findings to @checks. Rails rise, so it takes an engineer, who has been shown the
 * instruction. @faults (may be NULL) are for the virtual bench, whose socket is prepared here. */
gboolean qc_first_check_wires(QcStation *station, QcSocket *socket, const char *const *faults,
                              GArray *checks, GError **error) QC_MUST_CHECK;
/* The same for a @draft. If its bridge is real and its wires are right, and the station has no file
 * yet, it becomes the usual station file; one of the @checks says so. */
gboolean qc_first_try_draft(QcStation *station, QcSettings *draft, GArray *checks, GError **error)
    QC_MUST_CHECK;
