/* A profile's [carrier]: the board around a module, which has one supply pin. Its maker states no
 * limits, so these are ours. */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/record/record.h"

typedef enum {
    QC_CARRIER_SUPPLY,
    QC_CARRIER_LIT,  /* every pixel */
    QC_CARRIER_DARK, /* the display on, and no pixel lit */
    QC_CARRIER_SLEEP,
    QC_CARRIER_FIGURES,
} QcCarrierFigure;
/* "lit_current" and "A". */
const char *qc_carrier_figure_name(QcCarrierFigure figure);
const char *qc_carrier_figure_unit(QcCarrierFigure figure);

typedef struct {
    gboolean fitted;    /* else the profile is a bare module's, and has none of these limits */
    gboolean reset_pin; /* else a capacitor resets it when its power comes on */
    QcLimit limits[QC_CARRIER_FIGURES];
} QcCarrier;

gboolean qc_carrier_read(QcCarrier *carrier, QcIni *ini, GError **error) QC_MUST_CHECK;
