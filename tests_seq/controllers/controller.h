/* What differs between the display controllers, and what a list of their commands sets up. */
#pragma once

#include "common/error.h"
#include "fixtures/bridge/bus_timing.h"

#define QC_RAM_PAGES 8
#define QC_MOST_COLUMNS 132
#define QC_MOST_PIXELS (QC_MOST_COLUMNS * QC_RAM_PAGES * 8)

typedef struct QcController QcController;
struct QcController {
    const char *name;
    gboolean sh1106_family; /* else the SSD command set */
    guint ram_columns;
    guint8 pump_off[2];
    guint ram_read_buses;   /* bit per QcBusKind */
    gboolean has_status;    /* known to answer a status read */
    double oscillator_hz;   /* typical, at the reset setting */
    double oscillator_step; /* change per step of D5's high nibble, as a fraction */
    guint8 oscillator_reset;
    guint drive_clocks; /* per row, besides the two pre-charge phases */
};

extern const char *const qc_controller_names[];
/* By its index in qc_controller_names. */
const QcController *qc_controller_get(guint index);

typedef struct {
    gboolean pump_on;
    gboolean page_addressing;
    guint rows;
    gint64 scan_ns; /* nominal: parts differ by 10 % */
} QcInitEffect;

/* Fails if a command lacks its argument, or turns the display on ahead of the power sequence. */
gboolean qc_controller_study_init(const QcController *controller, GBytes *init,
                                  QcInitEffect *effect, GError **error);
