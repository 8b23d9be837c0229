/* The names of a packing list's columns. */
#include "common/text.h"
#include "station/import/packing_list.h"

#include <glib/gi18n.h>
#include <string.h>

static const struct {
    const char *key, *title, *other_key;
} columns[QC_COLUMN_REFERENCE] = {
    [QC_COLUMN_LOT] = { "lot", N_("lot"), "batch" },
    [QC_COLUMN_PART] = { "part", N_("part"), "module" },
    [QC_COLUMN_QUANTITY] = { "quantity", N_("quantity"), "size" },
    [QC_COLUMN_SUPPLIER] = { "supplier", N_("supplier"), "vendor" },
    [QC_COLUMN_DATE] = { "date", N_("date"), "delivered" },
    [QC_COLUMN_UNIT] = { "unit", N_("unit") },
    [QC_COLUMN_CARTON] = { "carton", N_("carton number") },
    [QC_COLUMN_CARTONS] = { "cartons", N_("number of cartons") },
    [QC_COLUMN_PER_CARTON] = { "per_carton", N_("quantity per carton") },
    [QC_COLUMN_BACKORDER] = { "backorder", N_("backorder") },
    [QC_COLUMN_MOVEMENT] = { "movement", N_("movement type") },
};

const char *qc_column_key(QcPackingColumn column)
{
    return column < QC_COLUMN_REFERENCE ? columns[column].key
                                        : qc_reference_names[column - QC_COLUMN_REFERENCE];
}

const char *qc_column_title(QcPackingColumn column)
{
    return _(column < QC_COLUMN_REFERENCE ? columns[column].title
                                          : qc_reference_titles[column - QC_COLUMN_REFERENCE]);
}

gboolean qc_import_options_map(QcImportOptions *options, const char *mapping, GError **error)
{
    const char *equals = strchr(mapping, '=');
    g_autofree char *typed = g_strndup(mapping, equals ? equals - mapping : 0);
    g_autofree char *key = g_strdelimit(qc_text_name(typed), " -", '_');
    g_autoptr(GString) keys = g_string_new(NULL);
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        if (g_str_equal(key, qc_column_key(column)) ||
            (column == QC_COLUMN_QUANTITY && g_str_equal(key, "qty")) ||
            (column < QC_COLUMN_REFERENCE && !g_strcmp0(key, columns[column].other_key))) {
            options->columns[column] = mapping + strlen(typed) + 1;
            return TRUE;
        }
        g_string_append_printf(keys, "%s%s", column ? ", " : "", qc_column_key(column));
    }
    return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not FIELD=HEADING; the fields are %s"),
                   mapping, keys->str);
}
