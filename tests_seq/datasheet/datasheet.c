#include "tests_seq/datasheet/datasheet.h"

#include "common/text.h"
#include "tests_seq/datasheet/facts.h"
#include "tests_seq/datasheet/figures.h"
#include "tests_seq/datasheet/pdf_text.h"
#include "tests_seq/datasheet/rows.h"

#include <glib/gi18n.h>
#include <string.h>

enum { MOST_FILE_BYTES = 32 << 20, MOST_TEXT_BYTES = 1 << 20, MOST_LINES = 20000 };
enum { LONGEST_LINE = 600 }; /* longer ones are prose, and no row of a table */

/* One character for one, so that columns stay in line. U+F0xx is the Symbol font's. */
static gunichar plain_form(gunichar c)
{
    static const struct {
        const char *written;
        char plain;
    } forms[] = { { "µμ\uF06D", 'u' }, { "‐‑‒–—―−─\uF02D", '-' }, { "〜∼\uF07E", '~' },
                  { "×✕\uF0B4", 'x' }, { "¹²³⁴⁵⁶⁷⁸⁹⁾⁽", ' ' },    { "│", '|' } };
    for (gsize i = 0; c >= 0x80 && i < G_N_ELEMENTS(forms); i++)
        if (g_utf8_strchr(forms[i].written, -1, c))
            return (gunichar)forms[i].plain;
    if (c >= 0xFF01 && c <= 0xFF5E)
        return c - 0xFEE0;
    if (c == 0xF0B1)
        return 0xB1;
    return c != '\t' && (g_unichar_isspace(c) || !g_unichar_isprint(c)) ? ' ' : c;
}

static char *plain_line(const char *line)
{
    GString *plain = g_string_new(NULL);
    for (const char *p = line; *p; p = g_utf8_next_char(p))
        g_string_append_unichar(plain, plain_form(g_utf8_get_char(p)));
    return g_string_free(g_string_truncate(plain, plain->len > LONGEST_LINE ? 0 : plain->len),
                         FALSE);
}

static void line_clear(gpointer data)
{
    QcSheetLine *line = data;
    g_free(line->written);
    g_free(line->text);
}

static GArray *split_lines(const char *name, const char *utf8, GError **error)
{
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(QcSheetLine));
    g_array_set_clear_func(lines, line_clear);
    g_autofree char *copy = g_strdup(utf8);
    guint page = strchr(utf8, '\f') ? 1 : 0;
    for (char *rest = copy; rest && *rest;) {
        const char *text = strsep(&rest, "\n");
        for (; *text == '\f'; text++)
            page++;
        if (lines->len == MOST_LINES) {
            qc_fail(error, QC_ERROR_INPUT, _("%s: the limit is %d lines"), name, MOST_LINES);
            return NULL;
        }
        QcSheetLine line = { g_strdup(text), plain_line(text), lines->len + 1, page };
        line.is_note = qc_sheet_is_note(line.text);
        g_array_append_val(lines, line);
    }
    return g_steal_pointer(&lines);
}

QcDatasheet *qc_datasheet_parse(const char *name, const char *utf8, GError **error)
{
    if (strlen(utf8) > MOST_TEXT_BYTES || !g_utf8_validate(utf8, -1, NULL)) {
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: the limit is 1 MiB of UTF-8 text; give only the pages with the tables"),
                name);
        return NULL;
    }
    g_autoptr(GArray) lines = split_lines(name, utf8, error);
    if (!lines)
        return NULL;
    QcDatasheet *sheet = g_new0(QcDatasheet, 1);
    sheet->name = g_strdup(name);
    sheet->findings = qc_findings_new();
    qc_datasheet_find_facts(lines, sheet->findings);
    qc_datasheet_find_figures(lines, sheet->findings);
    return sheet;
}

static QcDatasheet *read_text(const char *path, GBytes *bytes, const char *encoding, GError **error)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (size > 2 * (gsize)MOST_TEXT_BYTES) {
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: the limit is 1 MiB of UTF-8 text; give only the pages with the tables"),
                path);
        return NULL;
    }
    g_autoptr(QcText) text = qc_text_decode(path, data, size, encoding, error);
    QcDatasheet *sheet = text ? qc_datasheet_parse(path, text->utf8, error) : NULL;
    if (sheet && text->guessed)
        sheet->guessed_encoding = g_strdup(text->encoding);
    return sheet;
}

QcDatasheet *qc_datasheet_load(const char *path, const char *encoding, GError **error)
{
    g_autoptr(GBytes) bytes = qc_file_load(path, MOST_FILE_BYTES, error);
    if (!bytes || !qc_is_pdf(bytes))
        return bytes ? read_text(path, bytes, encoding, error) : NULL;
    g_autofree char *text = qc_pdf_text(path, bytes, MOST_TEXT_BYTES + 1, error);
    return text ? qc_datasheet_parse(path, text, error) : NULL;
}

void qc_datasheet_free(QcDatasheet *sheet)
{
    g_ptr_array_unref(sheet->findings);
    g_free(sheet->guessed_encoding);
    g_free(sheet->name);
    g_free(sheet);
}
