#include "tests_seq/controllers/paged_ram.h"

#include "tests_seq/controllers/panel.h"

enum { COLUMN_LOW = 0x00, COLUMN_HIGH = 0x10, PAGE = 0xB0 };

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

static void clear(const QcPanel *panel)
{
    static const guint8 dark[QC_MOST_COLUMNS];
    for (guint page = 0; page < panel->profile->controller->ram_pages; page++)
        qc_panel_write_ram(panel, page, 0, dark, panel->profile->controller->ram_columns);
}

static void draw(const QcPanel *panel, const guint8 *lit)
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

const QcControllerOps qc_paged_ram_ops = { clear, draw };
