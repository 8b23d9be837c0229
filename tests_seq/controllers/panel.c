#include "tests_seq/controllers/panel.h"

#include "tests_seq/controllers/controller.h"

enum {
    COLUMN_LOW = 0x00,
    COLUMN_HIGH = 0x10,
    ADDRESSING = 0x20,
    BY_PAGE = 0x02,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    PAGE = 0xB0
};

void qc_panel_switch(const QcPanel *panel, gboolean on)
{
    guint8 command = on ? DISPLAY_ON : DISPLAY_OFF;
    qc_bus_write(panel->bus, FALSE, &command, 1);
}

void qc_panel_sleep(const QcPanel *panel, QcSupply supply)
{
    const guint8 *pump_off = panel->profile->controller->pump_off;
    const guint8 commands[] = { DISPLAY_OFF, pump_off[0], pump_off[1] };
    qc_bus_write(panel->bus, FALSE, commands, supply == QC_SUPPLY_PUMP ? sizeof commands : 1);
}

void qc_panel_init(const QcPanel *panel, QcSupply supply, gboolean running)
{
    static const guint8 by_page[] = { ADDRESSING, BY_PAGE };
    const QcSupplyMode *mode = &panel->profile->modes[supply];
    gsize count = 0;
    const guint8 *init = g_bytes_get_data(mode->init, &count);
    gsize skipped = running && init[0] == DISPLAY_OFF ? 1 : 0;
    qc_bus_write(panel->bus, FALSE, init + skipped, count - skipped);
    if (!mode->page_addressing)
        qc_bus_write(panel->bus, FALSE, by_page, sizeof by_page);
}

static void point_at(const QcPanel *panel, guint page, guint column)
{
    const guint8 commands[] = { PAGE | page, COLUMN_LOW | (column & 0xF),
                                COLUMN_HIGH | column >> 4 };
    qc_bus_write(panel->bus, FALSE, commands, sizeof commands);
}

void qc_panel_write_ram(const QcPanel *panel, guint page, guint column, const guint8 *bytes,
                        gsize count)
{
    point_at(panel, page, column);
    qc_bus_write(panel->bus, TRUE, bytes, count);
}

void qc_panel_read_ram(const QcPanel *panel, guint page, guint column, guint8 *into, gsize count)
{
    point_at(panel, page, column);
    qc_bus_read(panel->bus, TRUE, into, count + 1);
}

void qc_panel_clear(const QcPanel *panel)
{
    static const guint8 dark[QC_MOST_COLUMNS];
    for (guint page = 0; page < QC_RAM_PAGES; page++)
        qc_panel_write_ram(panel, page, 0, dark, panel->profile->controller->ram_columns);
}

void qc_panel_draw(const QcPanel *panel, const guint8 *lit)
{
    guint width = panel->profile->panel.width;
    for (guint page = 0; page < panel->profile->panel.height / 8; page++) {
        guint8 columns[QC_MOST_COLUMNS] = { 0 };
        for (guint bit = 0; bit < 8; bit++, lit += width)
            for (guint x = 0; x < width; x++)
                columns[x] |= (lit[x] != 0) << bit;
        qc_panel_write_ram(panel, page, panel->profile->first_column, columns, width);
    }
}
