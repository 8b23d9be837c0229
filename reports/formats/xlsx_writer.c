#include "reports/formats/xlsx_writer.h"

#include "common/language.h"
#include <glib/gi18n.h>
#include <gsf/gsf.h>
#include <string.h>
#include <unistd.h>

#define STYLE_COUNT (QC_STYLE_LEFT + 1)
#define VALUE_TYPE_COUNT (QC_VALUE_DATE + 1)
#define EXCEL_DAY_OF_1970 25569
#define LONGEST_TEXT 32000
#define LONGEST_HEADING 100
#define CHUNK_BYTES 65536

struct QcXlsxWriter {
    lxw_workbook *workbook;
    lxw_format *formats[STYLE_COUNT][VALUE_TYPE_COUNT];
    int file;   /* temporary, and unlinked so that it goes with the process */
    char *path; /* by which libraries can still open it */
    QcEnglish users_language;
    lxw_error fault;
};

static lxw_format *make_format(lxw_workbook *workbook, QcCellStyle style, QcValueType type)
{
    static const char *const number_formats[VALUE_TYPE_COUNT] = {
        [QC_VALUE_TEXT] = "@",
        [QC_VALUE_TIME] = "yyyy-mm-dd hh:mm:ss",
        [QC_VALUE_DATE] = "yyyy-mm-dd",
    };
    if (style == QC_STYLE_PLAIN && !number_formats[type])
        return NULL;
    lxw_format *format = workbook_add_format(workbook);
    if (number_formats[type])
        format_set_num_format(format, number_formats[type]);
    if (style == QC_STYLE_LEFT)
        format_set_align(format, LXW_ALIGN_LEFT);
    if (style == QC_STYLE_HEADING || style == QC_STYLE_ALARM) {
        format_set_bold(format);
        format_set_bg_color(format, style == QC_STYLE_ALARM ? 0xffc7ce : 0xe3e8ee);
        format_set_font_color(format, style == QC_STYLE_ALARM ? 0x9c0006 : 0x1c2733);
    }
    return format;
}

static gboolean fail_for_room(GError **error)
{
    return qc_fail(error, QC_ERROR_STORAGE,
                   _("cannot build the workbook: check that %s is writable and has room"),
                   g_get_tmp_dir());
}

QcXlsxWriter *qc_xlsx_writer_new(GError **error)
{
    g_autofree char *name = NULL;
    int file = g_file_open_tmp("oledqc-XXXXXX.xlsx", &name, NULL);
    if (file < 0) {
        fail_for_room(error);
        return NULL;
    }
    unlink(name);
    QcXlsxWriter *book = g_new0(QcXlsxWriter, 1);
    book->file = file;
    book->path = g_strdup_printf("/proc/self/fd/%d", file);
    /* The library prints numbers with printf. */
    book->users_language = qc_english_begin();

    g_autofree char *folder = g_strdup(g_get_tmp_dir());
    lxw_workbook_options options = { .constant_memory = LXW_TRUE, .tmpdir = folder };
    book->workbook = workbook_new_opt(book->path, &options);
    for (guint style = 0; style < STYLE_COUNT; style++)
        for (guint type = QC_VALUE_TEXT; type < VALUE_TYPE_COUNT; type++)
            book->formats[style][type] = make_format(book->workbook, style, type);
    return book;
}

void qc_xlsx_writer_free(QcXlsxWriter *book)
{
    if (book->workbook) {
        /* Only closing the workbook would close these. */
        for (lxw_sheet *sheet = STAILQ_FIRST(book->workbook->sheets); sheet;
             sheet = STAILQ_NEXT(sheet, list_pointers))
            if (sheet->u.worksheet->optimize_tmpfile)
                fclose(sheet->u.worksheet->optimize_tmpfile);
        lxw_workbook_free(book->workbook);
    }
    qc_english_end(book->users_language);
    close(book->file);
    g_free(book->path);
    g_free(book);
}

lxw_worksheet *qc_xlsx_writer_add_sheet(QcXlsxWriter *book, const char *name, QcCaveats caveats,
                                        GError **error)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book->workbook, name);
    if (!sheet) {
        fail_for_room(error);
        return NULL;
    }
    g_autoptr(GString) printed_warning = g_string_new(NULL);
    qc_append_caveats(printed_warning, caveats);
    worksheet_set_header(sheet, g_string_prepend(printed_warning, "&L")->str);
    if (caveats & QC_CAVEAT_SIMULATED)
        worksheet_set_tab_color(sheet, LXW_COLOR_ORANGE);
    return sheet;
}

static gboolean is_plain_ascii(const char *text)
{
    const char *at = text;
    while (*at >= ' ' && *at <= '~' && !(at[0] == '_' && at[1] == 'x'))
        at++;
    return !*at && at - text < LONGEST_TEXT;
}

/* The library escapes control bytes as _xHHHH_, but not text that already looks like that, nor the
 * two code points that XML forbids. */
static char *mend_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *mended = g_string_new(NULL);
    for (const char *at = valid; *at && mended->len < LONGEST_TEXT; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(mended, letter == 0xfffe || letter == 0xffff ? 0xfffd : letter);
        if (g_str_has_prefix(at, "_x") && strspn(at + 2, "0123456789abcdefABCDEF") == 4 &&
            at[6] == '_')
            g_string_append(mended, "x005F_");
    }
    return g_string_free(mended, FALSE);
}

void qc_xlsx_writer_put(QcXlsxWriter *book, lxw_worksheet *sheet, guint row, guint column,
                        const QcValue *value, QcCellStyle style)
{
    if (value->type == QC_VALUE_NONE || book->fault)
        return;
    lxw_format *format = book->formats[style][value->type];
    lxw_col_t place = (lxw_col_t)MIN(column, LXW_COL_MAX);
    if (value->type == QC_VALUE_TEXT) {
        g_autofree char *mended = is_plain_ascii(value->text) ? NULL : mend_text(value->text);
        book->fault =
            worksheet_write_string(sheet, row, place, mended ? mended : value->text, format);
    } else if (value->type == QC_VALUE_FLAG) {
        book->fault = worksheet_write_boolean(sheet, row, place, value->number != 0, format);
    } else if (value->type == QC_VALUE_TIME || value->type == QC_VALUE_DATE) {
        double local_us = (double)value->time_us + value->utc_offset_s * 1e6;
        book->fault = worksheet_write_number(
            sheet, row, place, EXCEL_DAY_OF_1970 + local_us / G_TIME_SPAN_DAY, format);
    } else {
        book->fault = worksheet_write_number(sheet, row, place, value->number, format);
    }
}

void qc_xlsx_writer_put_heading(QcXlsxWriter *book, lxw_worksheet *sheet, guint column,
                                const char *key, const char *heading)
{
    g_autofree char *shown =
        g_utf8_substring(heading, 0, MIN(g_utf8_strlen(heading, -1), LONGEST_HEADING));
    g_autofree char *number_format =
        g_strdup_printf(";;;\"%s\"", g_strdelimit(shown, "\"\n\r\t", ' '));
    g_autofree char *value = mend_text(key);
    lxw_format *format = make_format(book->workbook, QC_STYLE_HEADING, QC_VALUE_TEXT);
    if (g_str_is_ascii(heading) || strlen(number_format) < LXW_FORMAT_FIELD_LEN)
        format_set_num_format(format, number_format);
    if (!book->fault)
        book->fault =
            worksheet_write_string(sheet, 0, (lxw_col_t)MIN(column, LXW_COL_MAX), value, format);
}

/* Whether the part ends by closing its root element. */
static gboolean part_is_whole(GsfInput *part)
{
    char head[128] = "", tail[64] = "";
    gsf_off_t size = gsf_input_size(part);
    if (size < (gsf_off_t)sizeof head || !gsf_input_read(part, sizeof head - 1, (guint8 *)head))
        return FALSE;
    const char *root = strchr(head + 1, '<');
    g_autofree char *end =
        g_strdup_printf("</%.*s>", root ? (int)strcspn(root + 1, " >") : 0, root ? root + 1 : "");
    return !gsf_input_seek(part, size - (gsf_off_t)sizeof tail + 1, G_SEEK_SET) &&
           gsf_input_read(part, sizeof tail - 1, (guint8 *)tail) &&
           g_str_has_suffix(g_strchomp(tail), end);
}

static gboolean parts_are_whole(GsfInput *input)
{
    int count = gsf_infile_num_children(GSF_INFILE(input));
    gboolean whole = count > 0 || part_is_whole(input);
    for (int i = 0; whole && i < count; i++) {
        GsfInput *part = gsf_infile_child_by_index(GSF_INFILE(input), i);
        whole = part && parts_are_whole(part);
        g_clear_object(&part);
    }
    return whole;
}

/* The library does not check its writes, so on a full disk it packs parts that are cut short and
 * reports success. */
static gboolean package_is_whole(const char *path)
{
    FILE *file = fopen(path, "rbe");
    GsfInput *input = file ? gsf_input_stdio_new_FILE(path, file, FALSE) : NULL;
    GsfInfile *package = input ? gsf_infile_zip_new(input, NULL) : NULL;
    gboolean whole = package && parts_are_whole(GSF_INPUT(package));
    g_clear_object(&package);
    g_clear_object(&input);
    return whole;
}

static gboolean rows_were_written(QcXlsxWriter *book)
{
    gboolean written = TRUE;
    for (lxw_sheet *sheet = STAILQ_FIRST(book->workbook->sheets); sheet;
         sheet = STAILQ_NEXT(sheet, list_pointers)) {
        FILE *rows = sheet->u.worksheet->optimize_tmpfile;
        lxw_worksheet_write_single_row(sheet->u.worksheet);
        written &= fflush(rows) == 0 && !ferror(rows);
    }
    return written;
}

gboolean qc_xlsx_writer_finish(QcXlsxWriter *book, QcSink *sink, GError **error)
{
    if (book->fault == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the lot has more rows than a sheet holds: export it as CSV"));
    if (book->fault || !rows_were_written(book) ||
        workbook_close(g_steal_pointer(&book->workbook)) != LXW_NO_ERROR ||
        !package_is_whole(book->path))
        return fail_for_room(error);

    g_autofree char *chunk = g_malloc(CHUNK_BYTES);
    ssize_t count = 0;
    while ((count = read(book->file, chunk, CHUNK_BYTES)) > 0) {
        g_string_append_len(sink->text, chunk, count);
        if (!qc_sink_drain(sink, error))
            return FALSE;
    }
    return count == 0 || fail_for_room(error);
}
