#include "tests_seq/controllers/init_list.h"

#include "tests_seq/controllers/init_code.h"

#include <glib/gi18n.h>

#define OSCILLATOR_STEP                                                                            \
    0.05 /* per step of D5's high nibble; only the SH1106's datasheet gives it */

G_GNUC_PRINTF(2, 3) static void note(QcInitList *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(list->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static gboolean admit(QcInitList *list, QcInitCommand *command, GError **error)
{
    QcCommandRole role = command->kind->role;
    g_autofree char *hex = qc_init_hex(command->bytes, command->count);
    if (role == QC_ROLE_SCROLL)
        return qc_fail(error, QC_ERROR_INPUT, _("%s scrolls the picture, which must stand still"),
                       hex);
    if (role == QC_ROLE_LOCK && command->bytes[1] & 4)
        return qc_fail(error, QC_ERROR_INPUT, _("%s locks the controller against all commands"),
                       hex);
    if (role == QC_ROLE_DISPLAY_ON)
        note(list,
             _("%s is dropped: the station turns the display on once the panel rail has settled."),
             hex);
    else if (role == QC_ROLE_FOREIGN)
        note(list, _("%s is dropped: it is another controller's command, not the %s's."), hex,
             list->controller->name);
    else if (role == QC_ROLE_UNKNOWN)
        note(list, _("%s is no known command of the %s. It is sent as it stands."), hex,
             list->controller->name);
    command->sent = role != QC_ROLE_DISPLAY_ON && role != QC_ROLE_FOREIGN;
    g_array_append_val(list->commands, *command);
    return TRUE;
}

static gboolean split(QcInitList *list, const GArray *code, guint *line, GError **error)
{
    const QcCodeByte *bytes = (const QcCodeByte *)code->data;
    for (guint at = 0; at < code->len;) {
        QcInitCommand command = { .line = *line = bytes[at].line,
                                  .kind = qc_controller_opcode(list->controller, bytes[at].value) };
        if (at + command.kind->arguments >= code->len)
            return qc_fail(error, QC_ERROR_INPUT, _("%02X lacks its argument"), bytes[at].value);
        while (command.count <= command.kind->arguments)
            command.bytes[command.count++] = bytes[at++].value;
        if (!admit(list, &command, error))
            return FALSE;
    }
    return TRUE;
}

/* The last byte of the last command with @role; @unset if there is none. */
static int setting(const QcInitList *list, QcCommandRole role, int unset)
{
    for (guint i = list->commands->len; i > 0; i--) {
        const QcInitCommand *command = &g_array_index(list->commands, QcInitCommand, i - 1);
        if (command->kind->role == role)
            return command->bytes[command->count - 1];
    }
    return unset;
}

static gint64 scan_ns_of(const QcInitList *list)
{
    const QcController *controller = list->controller;
    int clock = setting(list, QC_ROLE_CLOCK, controller->oscillator_reset);
    int precharge = setting(list, QC_ROLE_PRECHARGE, 0x22);
    int steps = (clock >> 4) - (controller->oscillator_reset >> 4);
    double oscillator_hz = controller->oscillator_hz * (1 + OSCILLATOR_STEP * steps);
    guint line_clocks = controller->drive_clocks + (precharge & 0xF) + (precharge >> 4);
    return (gint64)(1e9 * ((clock & 0xF) + 1) * line_clocks * list->lines / oscillator_hz);
}

static void find_effect(QcInitList *list)
{
    const QcController *controller = list->controller;
    const QcPump *pump = &controller->pump;
    int by_page = controller->by_page[1] ?: controller->by_page[0];
    list->pump_on = (setting(list, QC_ROLE_PUMP, pump->on_at_reset ? 0xFF : 0) & pump->on_bit) != 0;
    list->page_addressing = (setting(list, QC_ROLE_ADDRESSING, by_page) & 3) == (by_page & 3);
    list->lines = setting(list, QC_ROLE_MULTIPLEX, 0xFF) % qc_controller_commons(controller) + 1;
    list->scan_ns = scan_ns_of(list);
    if (setting(list, QC_ROLE_ALL_ON, 0) & 1 || setting(list, QC_ROLE_INVERSE, 0) & 1)
        note(list, _("A5 or A7 stays in force, so no pattern will show as drawn."));
}

static gboolean sends_something(const QcInitList *list, GError **error)
{
    g_autoptr(GBytes) bytes = qc_init_list_bytes(list);
    return g_bytes_get_size(bytes) > 0 ||
           qc_fail(error, QC_ERROR_INPUT, _("there is no command to send"));
}

QcInitList *qc_init_list_read(const QcController *controller, const char *text, guint *line,
                              GError **error)
{
    g_autoptr(GArray) code = qc_init_code_read(text, line, error);
    g_autoptr(QcInitList) list = g_new0(QcInitList, 1);
    list->controller = controller;
    list->commands = g_array_new(FALSE, FALSE, sizeof(QcInitCommand));
    list->notes = g_ptr_array_new_with_free_func(g_free);
    if (!code || !split(list, code, line, error) || !sends_something(list, error))
        return NULL;
    find_effect(list);
    return g_steal_pointer(&list);
}

void qc_init_list_free(QcInitList *list)
{
    g_array_unref(list->commands);
    g_ptr_array_unref(list->notes);
    g_free(list);
}

/* Libraries leave a pump that is on from reset alone, even where the board supplies VCC. */
static void add_pump_off(QcInitList *list)
{
    const guint8 *off = list->controller->pump.off;
    QcInitCommand command = {
        { off[0], off[1] }, 2, 0, qc_controller_opcode(list->controller, off[0]), TRUE
    };
    g_array_append_val(list->commands, command);
    list->pump_on = FALSE;
    note(list, _("%02X %02X is added: the converter must be off where VCC is supplied."), off[0],
         off[1]);
}

static gboolean fit_supply(QcInitList *list, gboolean pumped, GError **error)
{
    const QcPump *pump = &list->controller->pump;
    if (pumped && !pump->on_bit)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the %s has no charge pump: keep only the section [external]"),
                       list->controller->name);
    if (!pumped && list->pump_on && setting(list, QC_ROLE_PUMP, -1) < 0)
        add_pump_off(list);
    if (list->pump_on == pumped)
        return TRUE;
    return pumped
               ? qc_fail(error, QC_ERROR_INPUT, _("it leaves the charge pump off: use %02X %02X"),
                         pump->off[0], pump->off[1] | pump->on_bit)
               : qc_fail(error, QC_ERROR_INPUT,
                         _("it leaves the charge pump on, against the external VCC: use %02X %02X"),
                         pump->off[0], pump->off[1]);
}

static gboolean fit_glass(QcInitList *list, guint width, guint height, GError **error)
{
    gboolean columns = list->controller->scans_columns;
    guint shown = columns ? width : height;
    if (columns && list->lines < shown)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("it scans %u columns, but the width is %u: use A8 %02X, or swap width and "
                         "height, since the %s scans along the width"),
                       list->lines, width, width - 1, list->controller->name);
    if (list->lines < shown)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("it scans %u rows, but the height is %u: use A8 %02X"), list->lines,
                       height, height - 1);
    if (list->lines > shown)
        note(list,
             _("%u lines are scanned and the glass shows %u. Some glass is driven so; else use A8 "
               "%02X."),
             list->lines, shown, shown - 1);
    if (!columns && width == 128 && list->lines == 32 &&
        setting(list, QC_ROLE_COMMON_PINS, 0x12) & 0x10)
        note(list, _("Most glass of 128x32 needs DA 02, or every other row stays dark."));
    return TRUE;
}

gboolean qc_init_list_fit(QcInitList *list, guint width, guint height, gboolean pumped,
                          GError **error)
{
    return fit_supply(list, pumped, error) && fit_glass(list, width, height, error);
}

GBytes *qc_init_list_bytes(const QcInitList *list)
{
    GByteArray *bytes = g_byte_array_new();
    for (guint i = 0; i < list->commands->len; i++) {
        const QcInitCommand *command = &g_array_index(list->commands, QcInitCommand, i);
        if (command->sent)
            g_byte_array_append(bytes, command->bytes, command->count);
    }
    return g_byte_array_free_to_bytes(bytes);
}
