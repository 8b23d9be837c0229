/* The display controller's driver. It builds commands and never learns which wire carries them.
 * Calls queue up until qc_bus_run(). */
#pragma once

#include "fixtures/bridge/bus.h"
#include "tests_seq/controllers/controller.h"
#include "tests_seq/profile/profile.h"

/* Borrows both. */
struct QcPanel {
    QcBus *bus;
    const QcProfile *profile;
};

void qc_panel_switch(const QcPanel *panel, gboolean on);
/* Shows the opposite of the RAM, or the RAM again. */
void qc_panel_invert(const QcPanel *panel, gboolean inverse);
/* Display off, and the pump too where it is used. */
void qc_panel_sleep(const QcPanel *panel, QcSupply supply);
/* @running leaves out a leading "display off", so that a refresh does not blink. */
void qc_panel_init(const QcPanel *panel, QcSupply supply, gboolean running);
/* The controller's whole RAM, not just what the glass shows. */
void qc_panel_clear(const QcPanel *panel);
/* @lit has a byte for each pixel, row by row. */
void qc_panel_draw(const QcPanel *panel, const guint8 *lit);
