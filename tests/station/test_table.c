#include "station/import/table/table.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/workbook.h"

static gboolean is_heading(const char *text)
{
    return g_str_equal(text, "head");
}

/* Takes @contents. */
static QcWorkbook *read_book(GBytes *contents, GError **error)
{
    QcWorkbook *book =
        qc_workbook_read("f", contents, &(QcTableOptions){ .is_heading = is_heading }, error);
    g_bytes_unref(contents);
    return book;
}

static const QcCell *cell_at(const QcWorkbook *book, guint row, int column)
{
    g_assert_nonnull(book);
    const QcSheet *sheet = book->sheets->pdata[0];
    g_assert_cmpuint(row, <, sheet->rows->len);
    return qc_row_cell(sheet->rows->pdata[row], column);
}

static void test_any_quoted_text_reads_back(void)
{
    const char *pieces[] = { "a", "\"", ",", ";", "\t", "\n", " ", "批", "|", "0" };
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < 400; i++) {
        g_autoptr(GString) value = g_string_new("x");
        for (int count = g_rand_int_range(random, 0, 9); count > 0; count--)
            g_string_append(value, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        g_autofree char *expected = g_strdup(g_strchomp(value->str));
        g_string_replace(g_string_assign(value, expected), "\"", "\"\"", 0);
        char mark = ",;\t|"[i % 4];
        char *text = g_strdup_printf("head%chead\n\"%s\"%cend", mark, value->str, mark);
        g_autoptr(QcWorkbook) book = read_book(g_bytes_new_take(text, strlen(text)), NULL);
        g_assert_cmpstr(cell_at(book, 1, 0)->text, ==, expected);
        g_assert_cmpstr(cell_at(book, 1, 1)->text, ==, "end");
    }
}

static void test_number_formats(void)
{
    const char *cases[][4] = {
        { "General", "123", "123" },
        { "000000", "123", "000123" },
        { "000", "12345", "12345" },
        { "&quot;day&quot;\\-0000", "7", "day-0007" },
        { "00-000;[Red]0", "1002", "01-002" },
        { "[Red]0.00", "2604.1", "2604.10" },
        { "#,##0", "1200", "1200" },
        { "", "2.60413E+11", "260413000000" },
        { "[$-409]d\\-mmm\\-yy;@", "46125.75", "2026-04-13" },
        { "yyyy&quot;年&quot;m&quot;月&quot;", "44663", "2026-04-13",
          "<workbookPr date1904='1'/>" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *styles = g_strdup_printf(
            "<numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts><cellStyleXfs><xf/>"
            "</cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs>",
            cases[i][0]);
        g_autofree char *sheet = g_strdup_printf("<row><c s='1'><v>%s</v></c></row>", cases[i][1]);
        g_autoptr(QcWorkbook) book = read_book(
            qc_test_workbook(&(QcTestWorkbook){ sheet, NULL, styles, cases[i][3] }), NULL);
        g_assert_cmpstr(cell_at(book, 0, 0)->text, ==, cases[i][2]);
    }
}

static void test_kinds_of_cell(void)
{
    QcTestWorkbook parts = {
        .strings = "<si><r><t>A&amp;</t></r><r><t>B_x0043_</t></r><rPh><t>aid</t></rPh></si>",
        .sheet = "<row r='4'><c r='B4' t='s'><v>0</v></c><c t='inlineStr'><is><t> 007</t></is></c>"
                 "<c t='str'><f>X()</f><v>made</v></c><c><f>1+1</f></c><c t='s'><v>9</v></c></row>"
                 "<row><c><v>1</v></c></row><row><c><v>2</v></c></row><mergeCell ref='B4:B5'/>",
    };
    g_autoptr(QcWorkbook) book = read_book(qc_test_workbook(&parts), NULL);
    g_assert_cmpstr(cell_at(book, 0, 0)->text, ==, "");
    g_assert_cmpstr(cell_at(book, 0, 1)->text, ==, "A&BC");
    g_assert_cmpstr(cell_at(book, 0, 2)->text, ==, "007");
    g_assert_cmpstr(cell_at(book, 0, 3)->text, ==, "made");
    g_assert_cmpint(cell_at(book, 0, 4)->kind, ==, QC_CELL_ERROR);
    g_assert_cmpint(cell_at(book, 0, 5)->kind, ==, QC_CELL_ERROR);
    g_assert_cmpstr(cell_at(book, 1, 1)->text, ==, "A&BC");
    g_assert_cmpstr(cell_at(book, 2, 1)->text, ==, "");
}

static char *repeat(const char *text, guint times)
{
    GString *out = g_string_new(NULL);
    while (times-- > 0)
        g_string_append(out, text);
    return g_string_free(out, FALSE);
}

static void test_unsound_workbooks_are_refused(void)
{
    g_autofree char *opening = repeat("<a>", 100), *closing = repeat("</a>", 100);
    g_autofree char *deep = g_strconcat(opening, closing, NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < 5000; i++)
        g_string_append_printf(names, "<a%u/>", i);
    const struct {
        QcTestWorkbook parts;
        const char *words;
    } cases[] = {
        { { "<row>" }, "not a spreadsheet's XML" },
        { { names->str }, "not a spreadsheet's XML" },
        { { deep }, "not a spreadsheet's XML" },
        { { .prolog = "<!DOCTYPE worksheet [<!ENTITY a 'b'>]>" }, "not a spreadsheet's XML" },
        { { "<row r='3'><c r='XFD3'><v>1</v></c></row>" },
          "f:3: the table is past the limit of 256" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(read_book(qc_test_workbook(&cases[i].parts), &error));
        qc_assert_refused(error, cases[i].words);
    }
}

static void test_changed_digit_fails_the_checksum(void)
{
    g_autoptr(GError) error = NULL;
    gsize size = 0;
    char *bytes = g_bytes_unref_to_data(
        qc_test_workbook(&(QcTestWorkbook){ "<row><c><v>810</v></c></row>" }), &size);
    ((char *)memmem(bytes, size, ">810<", 5))[1] = '9';
    g_assert_null(read_book(g_bytes_new_take(bytes, size), &error));
    qc_assert_refused(error, "checksum");
}

static void test_text_limits(void)
{
    const struct {
        const char *piece;
        guint times;
        const char *words;
    } cases[] = {
        { "a\n", 20001, "f:20001: the table is past the limit of 20000 rows" },
        { "a,", 257, "256 columns" },
        { "a", 4097, "4096 bytes in a cell" },
        { "a\n\"b,c\n", 1, "f:2: a quote opens in column 1" },
        { "\xD0\xCF\x11\xE0", 1, "old .xls" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        char *text = repeat(cases[i].piece, cases[i].times);
        g_assert_null(read_book(g_bytes_new_take(text, strlen(text)), &error));
        qc_assert_refused(error, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/sheet/csv/quoting", test_any_quoted_text_reads_back);
    g_test_add_func("/sheet/csv/limits", test_text_limits);
    g_test_add_func("/sheet/xlsx/formats", test_number_formats);
    g_test_add_func("/sheet/xlsx/cells", test_kinds_of_cell);
    g_test_add_func("/sheet/xlsx/unsound", test_unsound_workbooks_are_refused);
    g_test_add_func("/sheet/xlsx/checksum", test_changed_digit_fails_the_checksum);
    return g_test_run();
}
