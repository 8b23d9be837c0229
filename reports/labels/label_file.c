#include "reports/labels/label.h"

#include "common/files/output_file.h"

gboolean qc_label_save(const QcLabel *label, guint dots_per_mm, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes =
        dots_per_mm ? qc_label_zpl(label, dots_per_mm, error) : qc_label_pdf(label, error);
    return bytes && qc_output_file_save_bytes(path, bytes, error);
}
