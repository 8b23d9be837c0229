#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>

typedef struct {
    guint line;
    char *cause;
} Fault;

static void fault_clear(gpointer data)
{
    g_free(((Fault *)data)->cause);
}

QcFaults *qc_faults_new(void)
{
    GArray *faults = g_array_new(FALSE, FALSE, sizeof(Fault));
    g_array_set_clear_func(faults, fault_clear);
    return faults;
}

void qc_faults_add(QcFaults *faults, guint line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Fault fault = { line, g_strdup_vprintf(format, arguments) };
    va_end(arguments);
    g_array_append_val(faults, fault);
}

void qc_packing_note(QcPackingList *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(list->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static int compare_lines(gconstpointer a, gconstpointer b)
{
    guint first = ((const Fault *)a)->line, second = ((const Fault *)b)->line;
    return (first > second) - (first < second);
}

gboolean qc_faults_check(QcFaults *faults, const QcPackingList *list, GError **error)
{
    if (faults->len == 0)
        return TRUE;
    g_autoptr(GString) message = g_string_new(NULL);
    g_array_sort(faults, compare_lines);
    for (guint i = 0; i < faults->len; i++) {
        const Fault *fault = &g_array_index(faults, Fault, i);
        g_string_append_printf(message, "%s:%u: %s\n", list->name, fault->line, fault->cause);
    }
    g_string_append(message, _("No lot was imported."));
    if (list->guessed_encoding)
        g_string_append_printf(
            message, _(" The file was read as %s by best guess; --encoding overrides that."),
            list->guessed_encoding);
    return qc_fail(error, QC_ERROR_INPUT, "%s", message->str);
}
