#include "tests_seq/controllers/controller.h"

#define PARALLEL (1U << QC_BUS_8080 | 1U << QC_BUS_6800)

const char *const qc_controller_names[] = { "SSD1306", "SSD1315", "SH1106", "ST7315", NULL };

/* Only the SH1106's datasheet gives the oscillator's step; the others' are estimates. No ST7315
 * datasheet was found, so it borrows the SSD1315's figures and is never read from. */
static const QcController controllers[] = {
    { "SSD1306", FALSE, 128, { 0x8D, 0x10 }, PARALLEL, TRUE, 370e3, 0.05, 0x80, 50 },
    { "SSD1315", FALSE, 128, { 0x8D, 0x10 }, PARALLEL, TRUE, 688e3, 0.05, 0x80, 99 },
    { "SH1106",
      TRUE,
      132,
      { 0xAD, 0x8A },
      PARALLEL | 1U << QC_BUS_I2C,
      TRUE,
      360e3,
      0.05,
      0x50,
      50 },
    { "ST7315", FALSE, 128, { 0x8D, 0x10 }, 0, FALSE, 688e3, 0.05, 0x80, 99 },
};

const QcController *qc_controller_get(guint index)
{
    return &controllers[index];
}

static guint count_arguments(const QcController *controller, guint8 command)
{
    switch (command) {
    case 0x81:
    case 0xA8:
    case 0xAD:
    case 0xD3:
    case 0xD5:
    case 0xD9:
    case 0xDA:
    case 0xDB:
        return 1;
    case 0x20:
    case 0x23:
    case 0x8D:
    case 0xD6:
        return controller->sh1106_family ? 0 : 1;
    case 0x21:
    case 0x22:
    case 0xA3:
        return controller->sh1106_family ? 0 : 2;
    default:
        return 0;
    }
}

gboolean qc_controller_study_init(const QcController *controller, GBytes *init,
                                  QcInitEffect *effect, GError **error)
{
    /* The last argument of each command, from its reset value on. */
    guint8 setting[256] = { [0x20] = 0x02,
                            [0x8D] = 0x10,
                            [0xA8] = 0x3F,
                            [0xAD] = 0x8B,
                            [0xD5] = controller->oscillator_reset,
                            [0xD9] = 0x22 };
    gsize count = 0;
    const guint8 *bytes = g_bytes_get_data(init, &count);
    for (gsize at = 0; at < count; at++) {
        guint8 command = bytes[at];
        if (command == 0xAF)
            return qc_fail(error, QC_ERROR_INPUT,
                           "leave AF out: the station sends it once the panel rail has settled");
        if (command >= 0x26 && command <= 0x2F && command != 0x2E)
            return qc_fail(error, QC_ERROR_INPUT,
                           "%02X scrolls the picture, which must stand still", command);
        guint arguments = count_arguments(controller, command);
        at += arguments;
        if (at >= count)
            return qc_fail(error, QC_ERROR_INPUT, "%02X lacks its argument", command);
        if (arguments > 0)
            setting[command] = bytes[at];
    }
    effect->pump_on = controller->sh1106_family ? setting[0xAD] & 1 : setting[0x8D] >> 2 & 1;
    effect->page_addressing = (setting[0x20] & 3) == 2;
    effect->rows = (setting[0xA8] & 0x3F) + 1;
    int steps = (setting[0xD5] >> 4) - (controller->oscillator_reset >> 4);
    double oscillator_hz = controller->oscillator_hz * (1 + controller->oscillator_step * steps);
    guint row_clocks = controller->drive_clocks + (setting[0xD9] & 0xF) + (setting[0xD9] >> 4);
    guint divider = (setting[0xD5] & 0xF) + 1;
    effect->scan_ns = (gint64)(1e9 * divider * row_clocks * effect->rows / oscillator_hz);
    return TRUE;
}
