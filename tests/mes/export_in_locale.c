/* Exports as the app does, with the user's whole locale in force; the command line takes only its
 * character set. Prints one half, as that locale writes it after the export.
 *
 *     export_in_locale DB LOT FORMAT FILE */
#include <locale.h>

#include "db/core/db.h"
#include "reports/export.h"

int main(int argc, char **argv)
{
    if (argc != 5 || !setlocale(LC_ALL, ""))
        return 2;
    g_autoptr(GError) error = NULL;
    g_autoptr(QcDb) db = qc_db_open_read_only(argv[1], &error);
    if (!db || !qc_export_lot(db, argv[2], argv[3], argv[4], &(QcExportOptions){ 0 }, &error)) {
        g_printerr("%s\n", error->message);
        return 1;
    }
    g_print("%.1f\n", 0.5);
    return 0;
}
