#include "tests_seq/controllers/controller.h"

#include "common/text.h"
#include "tests_seq/controllers/paged_ram.h"

#include <glib/gi18n.h>
#include <string.h>

#define PARALLEL (1U << QC_BUS_8080 | 1U << QC_BUS_6800)
#define ROLE(name) QC_ROLE_##name

// clang-format off
static const QcOpcodes of_all[] = {
    { 0x00, 0x1F, 0, ROLE(POINTER) },
    { 0x26, 0x2D, 0, ROLE(SCROLL) },
    { 0x2E, 0x2E, 0, ROLE(OTHER), N_("No scrolling") },
    { 0x2F, 0x2F, 0, ROLE(SCROLL) },
    { 0x40, 0x7F, 0, ROLE(START_LINE) },
    { 0x81, 0x81, 1, ROLE(CONTRAST) },
    { 0x8D, 0x8D, 1, ROLE(FOREIGN) },
    { 0xA0, 0xA1, 0, ROLE(SEGMENT_ORDER) },
    { 0xA4, 0xA5, 0, ROLE(ALL_ON) },
    { 0xA6, 0xA7, 0, ROLE(INVERSE) },
    { 0xA8, 0xA8, 1, ROLE(MULTIPLEX) },
    { 0xAE, 0xAE, 0, ROLE(DISPLAY_OFF) },
    { 0xAF, 0xAF, 0, ROLE(DISPLAY_ON) },
    { 0xB0, 0xB7, 0, ROLE(POINTER) },
    { 0xC0, 0xCF, 0, ROLE(COMMON_ORDER) },
    { 0xD3, 0xD3, 1, ROLE(OFFSET) },
    { 0xD5, 0xD5, 1, ROLE(CLOCK) },
    { 0xD9, 0xD9, 1, ROLE(PRECHARGE) },
    { 0xDA, 0xDA, 1, ROLE(COMMON_PINS) },
    { 0xDB, 0xDB, 1, ROLE(VCOMH) },
    { 0xE3, 0xE3, 0, ROLE(OTHER), N_("No operation") },
    { 0 },
};
static const QcOpcodes of_solomon[] = {
    { 0x20, 0x20, 1, ROLE(ADDRESSING) },
    { 0x21, 0x22, 2, ROLE(POINTER) },
    { 0xA3, 0xA3, 2, ROLE(OTHER), N_("The area that may scroll") },
    { 0 },
};
static const QcOpcodes of_ssd1306[] = {
    { 0x23, 0x23, 1, ROLE(OTHER), N_("Fading and blinking") },
    { 0x8D, 0x8D, 1, ROLE(PUMP) },
    { 0xAD, 0xAD, 1, ROLE(REFERENCE) },
    { 0xD6, 0xD6, 1, ROLE(OTHER), N_("Zoom") },
    { 0 },
};
static const QcOpcodes of_ssd1309[] = {
    { 0xAD, 0xAD, 1, ROLE(FOREIGN) },
    { 0xDC, 0xDC, 1, ROLE(OTHER), N_("The spare output pin") },
    { 0xFD, 0xFD, 1, ROLE(LOCK) },
    { 0 },
};
static const QcOpcodes of_ssd1305[] = {
    { 0x82, 0x82, 1, ROLE(OTHER), N_("Brightness of the colour banks") },
    { 0x91, 0x91, 4, ROLE(OTHER), N_("Pulse widths of the colour banks") },
    { 0x92, 0x93, 4, ROLE(OTHER), N_("Colours of the banks") },
    { 0xAB, 0xAB, 3, ROLE(OTHER), N_("Settings of the dim mode") },
    { 0xAC, 0xAC, 0, ROLE(DISPLAY_ON) },
    { 0xAD, 0xAD, 1, ROLE(OTHER), N_("VCC comes from outside") },
    { 0xD8, 0xD8, 1, ROLE(OTHER), N_("Area colour and low power modes") },
    { 0 },
};
static const QcOpcodes of_sino_wealth[] = {
    { 0x20, 0x20, 1, ROLE(FOREIGN) },
    { 0x21, 0x22, 2, ROLE(FOREIGN) },
    { 0x2E, 0x2E, 0, ROLE(FOREIGN) },
    { 0xAD, 0xAD, 1, ROLE(PUMP) },
    { 0 },
};
static const QcOpcodes of_sh1106[] = {
    { 0x30, 0x33, 0, ROLE(PUMP_VOLTAGE) },
    { 0 },
};
static const QcOpcodes of_sh1107[] = {
    { 0x20, 0x21, 0, ROLE(ADDRESSING) },
    { 0x40, 0x7F, 0, ROLE(FOREIGN) },
    { 0xB8, 0xBF, 0, ROLE(POINTER) },
    { 0xDA, 0xDA, 1, ROLE(FOREIGN) },
    { 0xDC, 0xDC, 1, ROLE(START_LINE) },
    { 0 },
};

#define SOLOMON(own) \
    .ops = &qc_paged_ram_ops, .opcodes = { own, of_solomon }, .by_page = { 0x20, 0x02 }
#define SOLOMON_PUMP .pump = { { 0x8D, 0x10 }, 0x04, FALSE }
#define SINO_WEALTH(own) \
    .ops = &qc_paged_ram_ops, .opcodes = { own, of_sino_wealth }, \
    .pump = { { 0xAD, 0x8A }, 0x01, TRUE }, .oscillator_reset = 0x50, .drive_clocks = 50, \
    .serial_cycle_ns = 250

/* No ST7315 datasheet was found, so it borrows the SSD1315's figures, as the CH1116 does the
 * SH1106's. Neither is ever read from. docs/reference/controllers.md says what else is unconfirmed. */
static const QcController controllers[] = {
    { "SSD1306", 128, 8, SOLOMON(of_ssd1306), SOLOMON_PUMP, .ram_read_buses = PARALLEL,
      .probe_for_sh1106 = TRUE, .oscillator_hz = 370e3, .oscillator_reset = 0x80,
      .drive_clocks = 50, .serial_cycle_ns = 100 },
    { "SSD1315", 128, 8, SOLOMON(of_ssd1306), SOLOMON_PUMP, .ram_read_buses = PARALLEL,
      .probe_for_sh1106 = TRUE, .oscillator_hz = 688e3, .oscillator_reset = 0x80,
      .drive_clocks = 99, .serial_cycle_ns = 100 },
    { "ST7315", 128, 8, SOLOMON(of_ssd1306), SOLOMON_PUMP,
      .oscillator_hz = 688e3, .oscillator_reset = 0x80, .drive_clocks = 99, .serial_cycle_ns = 100 },
    { "SSD1309", 128, 8, SOLOMON(of_ssd1309), .ram_read_buses = PARALLEL,
      .oscillator_hz = 450e3, .oscillator_reset = 0x70, .drive_clocks = 65, .serial_cycle_ns = 100 },
    { "SSD1305", 132, 8, SOLOMON(of_ssd1305), .ram_read_buses = PARALLEL,
      .oscillator_hz = 360e3, .oscillator_reset = 0x70, .drive_clocks = 50, .serial_cycle_ns = 250 },
    { "SH1106", 132, 8, SINO_WEALTH(of_sh1106), .ram_read_buses = PARALLEL | 1U << QC_BUS_I2C,
      .oscillator_hz = 360e3 },
    { "CH1116", 132, 8, SINO_WEALTH(of_sh1106), .oscillator_hz = 360e3 },
    { "SH1107", 128, 16, .scans_columns = TRUE, SINO_WEALTH(of_sh1107), .by_page = { 0x20 },
      .ram_read_buses = PARALLEL | 1U << QC_BUS_I2C, .oscillator_hz = 720e3 },
};
// clang-format on

/* A suffix starts with a letter or a hyphen: SSD13061 would be another part. */
static gboolean is_named(const QcController *controller, const char *name)
{
    gsize length = strlen(controller->name);
    return g_ascii_strncasecmp(name, controller->name, length) == 0 &&
           g_regex_match_simple("^(?:[- ]?[A-Za-z][A-Za-z0-9]{0,4}(?:-[A-Za-z0-9]{1,4})?)?$",
                                name + length, 0, 0);
}

const QcController *qc_controller_find(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(controllers); i++) {
        if (is_named(&controllers[i], name))
            return &controllers[i];
        g_string_append_printf(names, "%s%s", i ? ", " : "", controllers[i].name);
    }
    g_autofree char *shown = qc_text_excerpt(name);
    qc_fail(error, QC_ERROR_INPUT, "\"%s\" is not one of %s", shown, names->str);
    return NULL;
}

const QcOpcodes *qc_controller_opcode(const QcController *controller, guint8 opcode)
{
    static const QcOpcodes unknown = { 0 };
    const QcOpcodes *lists[] = { controller->opcodes[0], controller->opcodes[1], of_all };
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const QcOpcodes *range = lists[i]; range->last; range++)
            if (opcode >= range->first && opcode <= range->last)
                return range;
    return &unknown;
}

guint qc_controller_commons(const QcController *controller)
{
    return controller->scans_columns ? controller->ram_columns : 8 * controller->ram_pages;
}
