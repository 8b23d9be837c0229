/* Text tables: RFC 4180 with a comma, semicolon, tab or bar, and the liberties that people take. */
#include "common/text.h"
#include "station/import/table/table_private.h"

#include <glib/gi18n.h>
#include <string.h>

enum { SAMPLE_BYTES = 64 * 1024 };

static const struct {
    char ascii;
    const char *full_width;
} separators[] = { { ',', "，" }, { ';', "；" }, { '\t', "\t" }, { '|', "｜" } };

typedef struct {
    const char *at;
    char separator[4];
    guint line;
    GString *field;
    gboolean unclosed; /* the last field opened a quote that did not end with the field */
} Scanner;

static gsize separator_at(const Scanner *scanner, const char *at)
{
    gsize size = strlen(scanner->separator);
    return *at == scanner->separator[0] && strncmp(at, scanner->separator, size) == 0 ? size : 0;
}

static gboolean ends_field(const Scanner *scanner, const char *at)
{
    return !*at || *at == '\n' || separator_at(scanner, at);
}

static const char *skip_blanks(const Scanner *scanner, const char *at)
{
    while (!ends_field(scanner, at) && g_unichar_isspace(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

/* Moves on only if the whole field is one quoted string. ="007" is how exports keep zeros. */
static gboolean scan_quoted(Scanner *scanner)
{
    const char *at = skip_blanks(scanner, scanner->at);
    guint lines = 0;
    at += at[0] == '=' && at[1] == '"';
    if (*at != '"')
        return FALSE;
    for (at++; *at && (at[0] != '"' || at[1] == '"'); at++) {
        at += *at == '"';
        lines += *at == '\n';
        g_string_append_c(scanner->field, *at);
    }
    if (!*at || !ends_field(scanner, skip_blanks(scanner, at + 1))) {
        /* `"Best" Displays` is only text; a quote that swallows a separator or a line is damage. */
        scanner->unclosed = !*at || lines > 0 || strstr(scanner->field->str, scanner->separator);
        return FALSE;
    }
    scanner->at = skip_blanks(scanner, at + 1);
    scanner->line += lines;
    return TRUE;
}

/* Reads one field and what ends it. Returns whether the row goes on. */
static gboolean scan_field(Scanner *scanner)
{
    GString *field = g_string_truncate(scanner->field, 0);
    scanner->unclosed = FALSE;
    if (!scan_quoted(scanner)) {
        const char *start = scanner->at;
        while (!ends_field(scanner, scanner->at))
            scanner->at++;
        g_string_append_len(g_string_truncate(field, 0), start, scanner->at - start);
    } else if (field->len >= 3 && g_str_has_prefix(field->str, "=\"") &&
               strchr(field->str + 2, '"') == field->str + field->len - 1) {
        g_string_erase(g_string_truncate(field, field->len - 1), 0, 2);
    }
    gsize separator = separator_at(scanner, scanner->at);
    scanner->line += *scanner->at == '\n';
    scanner->at += separator ? separator : *scanner->at == '\n';
    return separator > 0;
}

static guint most_headings(Scanner scanner, const QcTableOptions *options)
{
    guint most = 0;
    for (guint rows = 0; *scanner.at && rows < QC_TABLE_HEADING_ROWS;) {
        guint headings = 0, filled = 0;
        for (gboolean more = TRUE; more;) {
            more = scan_field(&scanner);
            if (*g_strstrip(scanner.field->str) && filled++ < QC_TABLE_LIMIT_COLUMNS)
                headings += options->is_heading(scanner.field->str) ? 1 : 0;
        }
        most = MAX(most, headings);
        rows += filled > 0;
    }
    return most;
}

static char choose_separator(Scanner *scanner, const QcTableOptions *options)
{
    const char *text = scanner->at;
    /* Excel's own way of naming the separator. */
    if (g_ascii_strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr(",;\t|", text[4]) &&
        text[5] == '\n') {
        scanner->at += 6;
        scanner->line++;
        return scanner->separator[0] = text[4];
    }
    g_autofree char *sample = g_utf8_make_valid(text, (gssize)strnlen(text, SAMPLE_BYTES));
    char chosen = scanner->separator[0] = ',';
    guint most = 0;
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(separators); i++) {
        Scanner trial = { .at = sample,
                          .field = scanner->field,
                          .separator = { separators[i / 2].ascii } };
        if (i % 2 == 1)
            g_strlcpy(trial.separator, separators[i / 2].full_width, sizeof trial.separator);
        guint headings = most_headings(trial, options);
        if (headings > most) {
            most = headings;
            chosen = separators[i / 2].ascii;
            memcpy(scanner->separator, trial.separator, sizeof trial.separator);
        }
    }
    return chosen;
}

static gboolean is_blank(const char *text)
{
    if (!*text || g_ascii_isgraph(*text))
        return !*text;
    g_autofree char *trimmed = qc_text_trim(text);
    return !*trimmed;
}

static gboolean read_row(Scanner *scanner, QcWorkbook *book, QcSheet *sheet, GError **error)
{
    guint line = scanner->line;
    QcRow *row = NULL;
    gboolean more = TRUE;
    for (guint column = 0; more; column++) {
        guint field_line = scanner->line;
        more = scan_field(scanner);
        if (scanner->unclosed)
            return qc_fail(
                error, QC_ERROR_INPUT,
                _("%s:%u: a quote opens in column %u and is not closed at the cell's end"),
                book->name, field_line, column + 1);
        if (is_blank(scanner->field->str) && (!row || column >= QC_TABLE_LIMIT_COLUMNS))
            continue;
        row = row ? row : qc_sheet_add_row(book, sheet, line, error);
        if (!row || !qc_row_set(book, row, column, (QcCell){ .text = scanner->field->str }, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_csv_read(QcWorkbook *book, GBytes *contents, const QcTableOptions *options,
                     GError **error)
{
    g_autoptr(QcText) text = qc_text_decode(book->name, g_bytes_get_data(contents, NULL),
                                            g_bytes_get_size(contents), options->encoding, error);
    if (!text)
        return FALSE;
    g_autoptr(GString) field = g_string_new(NULL);
    Scanner scanner = { .at = text->utf8, .line = 1, .field = field };
    QcSheet *sheet = qc_workbook_add_sheet(book, NULL);
    book->guessed_encoding = text->guessed ? g_strdup(text->encoding) : NULL;
    book->separator = choose_separator(&scanner, options);
    while (*scanner.at)
        if (!read_row(&scanner, book, sheet, error))
            return FALSE;
    return TRUE;
}
