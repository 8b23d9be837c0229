/* What differs between the display controllers. Each is a row of the table in controller.c. */
#pragma once

#include "common/error.h"
#include "fixtures/bridge/bus_timing.h"

#define QC_MOST_COLUMNS 132
#define QC_MOST_PAGES 16
#define QC_MOST_ROWS (8 * QC_MOST_PAGES)
#define QC_MOST_PIXELS (QC_MOST_COLUMNS * QC_MOST_ROWS)

/* What a command is for. */
typedef enum {
    QC_ROLE_UNKNOWN,
    QC_ROLE_FOREIGN, /* another controller's, which libraries send to this one too */
    QC_ROLE_DISPLAY_OFF,
    QC_ROLE_DISPLAY_ON,
    QC_ROLE_POINTER,
    QC_ROLE_ADDRESSING,
    QC_ROLE_START_LINE,
    QC_ROLE_OFFSET,
    QC_ROLE_MULTIPLEX,
    QC_ROLE_SEGMENT_ORDER,
    QC_ROLE_COMMON_ORDER,
    QC_ROLE_COMMON_PINS,
    QC_ROLE_ALL_ON,
    QC_ROLE_INVERSE,
    QC_ROLE_CONTRAST,
    QC_ROLE_CLOCK,
    QC_ROLE_PRECHARGE,
    QC_ROLE_VCOMH,
    QC_ROLE_PUMP,
    QC_ROLE_PUMP_VOLTAGE,
    QC_ROLE_REFERENCE,
    QC_ROLE_SCROLL,
    QC_ROLE_LOCK,
    QC_ROLE_OTHER,
} QcCommandRole;

/* The opcodes from @first to @last. A list ends with a @last of 0. */
typedef struct {
    guint8 first, last, arguments;
    QcCommandRole role;
    const char *words; /* for QC_ROLE_OTHER; marked with N_() */
} QcOpcodes;

typedef struct QcPanel QcPanel;

/* How pictures get into the RAM. */
typedef struct {
    /* The whole RAM, not just what the glass shows. */
    void (*clear)(const QcPanel *panel);
    /* @lit has a byte for each pixel, row by row. */
    void (*draw)(const QcPanel *panel, const guint8 *lit);
} QcControllerOps;

typedef struct {
    guint8 off[2]; /* all 0 if there is no pump */
    guint8 on_bit; /* of the argument */
    gboolean on_at_reset;
} QcPump;

typedef struct QcController QcController;
struct QcController {
    const char *name;
    guint ram_columns, ram_pages;
    gboolean scans_columns; /* its common outputs light the RAM's columns, not its rows */
    const QcControllerOps *ops;
    const QcOpcodes *opcodes[2]; /* searched in turn, and then those that all have */
    guint8 by_page[2];           /* the command that selects page addressing; 0 ends it */
    QcPump pump;
    guint ram_read_buses;      /* bit per QcBusKind */
    gboolean probe_for_sh1106; /* it answers a status read, and SH1106 parts get sold as it */
    double oscillator_hz;      /* typical, at the reset setting */
    guint8 oscillator_reset;
    guint drive_clocks;    /* per line, besides the two pre-charge phases */
    guint serial_cycle_ns; /* the least; for drafts */
};

/* By its name, in any letter case, with or without an ordering suffix: "SSD1306BZ", "SH1106G". */
const QcController *qc_controller_find(const char *name, GError **error);
/* Never NULL: an opcode that is not listed has QC_ROLE_UNKNOWN and no arguments. */
const QcOpcodes *qc_controller_opcode(const QcController *controller, guint8 opcode);
/* The number of its common outputs. */
guint qc_controller_commons(const QcController *controller);
