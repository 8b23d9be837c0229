#include "tests_seq/controllers/panel.h"

enum { NORMAL = 0xA6, INVERSE = 0xA7, DISPLAY_OFF = 0xAE, DISPLAY_ON = 0xAF };

void qc_panel_switch(const QcPanel *panel, gboolean on)
{
    guint8 command = on ? DISPLAY_ON : DISPLAY_OFF;
    qc_bus_write(panel->bus, FALSE, &command, 1);
}

void qc_panel_invert(const QcPanel *panel, gboolean inverse)
{
    guint8 command = inverse ? INVERSE : NORMAL;
    qc_bus_write(panel->bus, FALSE, &command, 1);
}

void qc_panel_sleep(const QcPanel *panel, QcSupply supply)
{
    const guint8 *pump_off = panel->profile->controller->pump.off;
    const guint8 commands[] = { DISPLAY_OFF, pump_off[0], pump_off[1] };
    qc_bus_write(panel->bus, FALSE, commands, supply == QC_SUPPLY_PUMP ? sizeof commands : 1);
}

void qc_panel_init(const QcPanel *panel, QcSupply supply, gboolean running)
{
    const guint8 *by_page = panel->profile->controller->by_page;
    const QcSupplyMode *mode = &panel->profile->modes[supply];
    gsize count = 0;
    const guint8 *init = g_bytes_get_data(mode->init, &count);
    gsize skipped = running && init[0] == DISPLAY_OFF ? 1 : 0;
    qc_bus_write(panel->bus, FALSE, init + skipped, count - skipped);
    if (!mode->page_addressing)
        qc_bus_write(panel->bus, FALSE, by_page, by_page[1] ? 2 : 1);
}

void qc_panel_clear(const QcPanel *panel)
{
    panel->profile->controller->ops->clear(panel);
}

void qc_panel_draw(const QcPanel *panel, const guint8 *lit)
{
    panel->profile->controller->ops->draw(panel, lit);
}
