#include "common/error.h"

/* G_DEFINE_QUARK would keep the quark in a variable that threads race for. */
GQuark qc_error_quark(void)
{
    return g_quark_from_static_string("qc_error");
}

gboolean qc_fail(GError **error, QcErrorCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(QC_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}
