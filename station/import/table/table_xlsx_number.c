/* A workbook stores dates and codes such as 00123 as numbers; only the cell's format tells. */
#include "station/import/table/table_private.h"

#include <math.h>
#include <string.h>

enum { LAST_SERIAL_DAY = 2958465 }; /* 9999-12-31 */

const char *qc_xlsx_builtin_format(guint id)
{
    /* 27 to 36 and 50 to 58 are the East Asian dates. */
    if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
        (id >= 50 && id <= 58))
        return "yyyy-mm-dd";
    return id == 2 ? "0.00" : "";
}

/* Splits the format for positive numbers into its @codes, and a @layout of the literal text with
 * \1 for each 0. */
static void split_format(const char *format, GString *codes, GString *layout)
{
    gboolean quoted = FALSE;
    for (const char *p = format; *p && (quoted || *p != ';'); p = g_utf8_next_char(p)) {
        if (*p == '"') {
            quoted = !quoted;
        } else if (!quoted && *p == '[' && strchr(p, ']')) {
            p = strchr(p, ']');
        } else if (!quoted && strchr("\\_*", *p) && p[1]) {
            if (*p++ == '\\')
                g_string_append_unichar(layout, g_utf8_get_char(p));
        } else if (quoted || (guchar)*p >= 0x80 || strchr("-+() ", *p)) {
            g_string_append_unichar(layout, g_utf8_get_char(p));
        } else {
            g_string_append_c(codes, g_ascii_tolower(*p));
            if (*p == '0')
                g_string_append_c(layout, '\1');
        }
    }
}

static gboolean write_date(double serial, gboolean from_1904, GString *out)
{
    GDate date;
    if (serial < 1 || serial > LAST_SERIAL_DAY)
        return FALSE;
    g_date_clear(&date, 1);
    if (from_1904)
        g_date_set_dmy(&date, 1, G_DATE_JANUARY, 1904);
    else /* two days early: the count starts at 1 and includes a 29 February 1900 */
        g_date_set_dmy(&date, 30, G_DATE_DECEMBER, 1899);
    g_date_add_days(&date, (guint)serial);
    g_string_printf(out, "%04d-%02d-%02d", g_date_get_year(&date), g_date_get_month(&date),
                    g_date_get_day(&date));
    return TRUE;
}

/* Fills the zeros of @layout from the right; the first takes all digits left over. */
static void write_padded(double number, const char *layout, int zeros, GString *out)
{
    g_autofree char *digits = g_strdup_printf("%0*" G_GUINT64_FORMAT, zeros, (guint64)number);
    const char *next = digits;
    for (; *layout; layout++) {
        if (*layout != '\1') {
            g_string_append_c(out, *layout);
            continue;
        }
        gsize count = strlen(next) - --zeros;
        g_string_append_len(out, next, (gssize)count);
        next += count;
    }
}

static void write_decimal(double number, const char *codes, GString *out)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_assign(out, g_ascii_formatd(text, sizeof text, "%.15g", number));
    const char *point = strchr(text, '.');
    if (!g_str_has_prefix(codes, "0.0") || strchr(codes, 'e') || strchr(text, 'e'))
        return;
    if (!point)
        g_string_append_c(out, '.');
    for (gsize places = point ? strlen(point + 1) : 0; places < strspn(codes + 2, "0"); places++)
        g_string_append_c(out, '0');
}

QcCell qc_xlsx_number_cell(double number, const char *format, gboolean from_1904, GString *buffer)
{
    g_autoptr(GString) codes = g_string_new(NULL);
    g_autoptr(GString) layout = g_string_new(NULL);
    QcCellKind kind = QC_CELL_NUMBER;
    split_format(format, codes, layout);
    g_string_truncate(buffer, 0);
    gboolean whole = number >= 0 && number < 1e15 && number == floor(number);
    if (strpbrk(codes->str, "yd") && write_date(number, from_1904, buffer))
        kind = QC_CELL_DATE;
    else if (whole && codes->len > 0 && strspn(codes->str, "0") == codes->len)
        write_padded(number, layout->str, (int)codes->len, buffer);
    else
        write_decimal(number, codes->str, buffer);
    return (QcCell){ buffer->str, kind, number };
}
