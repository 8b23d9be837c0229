/* The commands of an init list in plain words. */
#include "tests_seq/controllers/init_list.h"

#include <glib/gi18n.h>

char *qc_init_hex(const guint8 *bytes, gsize count)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < count; i++)
        g_string_append_printf(text, "%s%02X", i ? " " : "", bytes[i]);
    return g_string_free(text, FALSE);
}

/* Commands that say the same whatever their figures, or one of two things by a bit of @value. */
static const char *fixed_words(const QcController *controller, const QcOpcodes *kind, guint value)
{
    switch (kind->role) {
    case QC_ROLE_FOREIGN:
        return _("Another controller's command: dropped");
    case QC_ROLE_DISPLAY_OFF:
        return _("Display off");
    case QC_ROLE_DISPLAY_ON:
        return _("Display on: dropped, and sent once the panel rail has settled");
    case QC_ROLE_POINTER:
        return _("Where the next pixels go in the RAM");
    case QC_ROLE_ADDRESSING:
        return value & 1 ? _("Fill the RAM column by column")
               : value   ? _("Fill the RAM one page at a time")
                         : _("Fill the RAM page after page");
    case QC_ROLE_SEGMENT_ORDER:
        return value & 1 ? _("Segments in reverse order") : _("Segments in normal order");
    case QC_ROLE_COMMON_ORDER:
        return value & 8 ? _("Scan in reverse order") : _("Scan in normal order");
    case QC_ROLE_COMMON_PINS:
        return value & 0x10 ? _("Rows are wired to alternate sides")
                            : _("Rows are wired in sequence");
    case QC_ROLE_ALL_ON:
        return value & 1 ? _("Light every pixel, whatever the RAM holds") : _("Show the RAM");
    case QC_ROLE_INVERSE:
        return value & 1 ? _("A set bit is dark") : _("A set bit is lit");
    case QC_ROLE_PUMP:
        return value & controller->pump.on_bit ? _("Charge pump on") : _("Charge pump off");
    case QC_ROLE_REFERENCE:
        return value & 0x10 ? _("Internal reference current")
                            : _("Reference current by the IREF resistor");
    case QC_ROLE_LOCK:
        return _("Commands unlocked");
    case QC_ROLE_OTHER:
        return _(kind->words);
    default:
        return _("Not known: sent as it stands");
    }
}

char *qc_init_command_words(const QcController *controller, const QcInitCommand *command)
{
    static const char *const pump_volts[] = { "6.4", "7.4", "8.0", "9.0" };
    guint value = command->bytes[command->count - 1];
    guint line = value % qc_controller_commons(controller);
    switch (command->kind->role) {
    case QC_ROLE_START_LINE:
        return g_strdup_printf(_("Start at line %u of the RAM"), line);
    case QC_ROLE_OFFSET:
        return g_strdup_printf(_("Shift the picture by %u lines"), line);
    case QC_ROLE_MULTIPLEX:
        return g_strdup_printf(controller->scans_columns ? _("Scan %u columns") : _("Scan %u rows"),
                               line + 1);
    case QC_ROLE_CONTRAST:
        return g_strdup_printf(_("Contrast %u of 255"), value);
    case QC_ROLE_CLOCK:
        return g_strdup_printf(_("Oscillator at step %u of 15, divided by %u"), value >> 4,
                               (value & 15) + 1);
    case QC_ROLE_PRECHARGE:
        return g_strdup_printf(_("Pre-charge phases of %u and %u clocks"), value & 15, value >> 4);
    case QC_ROLE_VCOMH:
        return g_strdup_printf(_("VCOMH at level %02X"), value);
    case QC_ROLE_PUMP_VOLTAGE:
        return g_strdup_printf(_("Charge pump at %s V"), pump_volts[value & 3]);
    default:
        return g_strdup(fixed_words(controller, command->kind, value));
    }
}
