#include "station/cli/cli.h"

#include <stdio.h>

#define GAP 2

struct QcTable {
    GPtrArray *rows; /* of GStrv */
    GArray *widths;  /* of guint */
};

/* Terminal columns: Chinese takes two. */
static guint text_width(const char *text)
{
    guint width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        width += g_unichar_iswide(character) ? 2 : !g_unichar_iszerowidth(character);
    }
    return width;
}

QcTable *qc_table_new(const char *heading)
{
    QcTable *table = g_new0(QcTable, 1);
    table->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    table->widths = g_array_new(FALSE, TRUE, sizeof(guint));
    if (heading)
        qc_table_add(table, "%s", heading);
    return table;
}

void qc_table_add(QcTable *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    /* A line break or an escape sequence in someone's text must not redraw the terminal. */
    g_autofree char *row = g_utf8_make_valid(raw, -1);
    for (char *each = row; *each; each++)
        if (*each != '\t' && g_ascii_iscntrl(*each))
            *each = ' ';

    GStrv cells = g_strsplit(row, "\t", -1);
    g_array_set_size(table->widths, MAX(table->widths->len, g_strv_length(cells)));
    for (guint i = 0; cells[i] && cells[i + 1]; i++) {
        guint *width = &g_array_index(table->widths, guint, i);
        *width = MAX(*width, text_width(cells[i]));
    }
    g_ptr_array_add(table->rows, cells);
}

void qc_table_print(const QcTable *table)
{
    for (guint row = 0; row < table->rows->len; row++) {
        char **cells = g_ptr_array_index(table->rows, row);
        g_autoptr(GString) line = g_string_new(NULL);
        for (guint i = 0; cells[i]; i++) {
            guint width = g_array_index(table->widths, guint, i);
            int padding = cells[i + 1] ? (int)(width - text_width(cells[i])) + GAP : 0;
            g_string_append_printf(line, "%s%*s", cells[i], padding, "");
        }
        puts(g_strchomp(line->str));
    }
}

void qc_table_free(QcTable *table)
{
    g_ptr_array_unref(table->rows);
    g_array_unref(table->widths);
    g_free(table);
}
