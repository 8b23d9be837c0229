/* Finds a workbook's sheets, strings and styles. */
#include "station/import/table/table_xlsx.h"

#include "common/text.h"

#include <glib/gi18n.h>
#include <string.h>

enum { LIMIT_SHEETS = 256, LIMIT_STYLES = 65536, LIMIT_FORMAT_BYTES = 255, LIMIT_LINKS = 4096 };

typedef struct {
    QcXlsx xlsx;
    const QcTableOptions *options;
    char *folder;           /* of the part whose relationships are being read */
    GHashTable *parts;      /* a relationship's id, or the last word of its type -> part */
    GHashTable *codes;      /* a number format's id -> its code */
    GPtrArray *sheet_parts; /* one for each sheet of the book */
    GString *sheet_names;   /* of all sheets, for a message */
    guint sheet_count;
    gboolean in_formats, in_cell_styles;
} Index;

static gboolean check_limit(const Index *index, guint count, guint limit, const char *what,
                            GError **error)
{
    return count <= limit ||
           qc_fail(error, QC_ERROR_INPUT, _("%s: the workbook is past the limit of %u %s"),
                   index->xlsx.book->name, limit, what);
}

static const char *keep(Index *index, const char *text)
{
    return g_string_chunk_insert_const(index->xlsx.book->strings, text);
}

static gboolean on_relationship(gpointer data, const char *name, QcXmlElement *element,
                                GError **error)
{
    Index *index = data;
    const char *type = strrchr(qc_xml_attribute(element, "Type"), '/');
    if (!g_str_equal(name, "Relationship") || !type)
        return TRUE;
    const char *target = qc_xml_attribute(element, "Target");
    if (!check_limit(index, strlen(target), 512, _("bytes in a part's name"), error))
        return FALSE;
    g_autofree char *path = g_canonicalize_filename(target, index->folder);
    gpointer part = (gpointer)keep(index, path + strspn(path, "/"));
    g_hash_table_insert(index->parts, g_strdup(qc_xml_attribute(element, "Id")), part);
    g_hash_table_insert(index->parts, g_strdup(type), part);
    return check_limit(index, g_hash_table_size(index->parts), LIMIT_LINKS, _("links"), error);
}

static gboolean read_relationships(Index *index, const char *part, GError **error)
{
    static const QcXmlHandler handler = { .open = on_relationship };
    const char *slash = strrchr(part, '/');
    int folder_size = slash ? (int)(slash + 1 - part) : 0;
    g_autofree char *list =
        g_strdup_printf("%.*s_rels/%s.rels", folder_size, part, part + folder_size);
    g_free(index->folder);
    index->folder = g_strdup_printf("/%.*s", folder_size, part);
    g_hash_table_remove_all(index->parts);
    return !qc_xml_archive_has(index->xlsx.archive, list) ||
           qc_xml_archive_read(index->xlsx.archive, list, &handler, index, error);
}

static gboolean is_wanted(const Index *index, const char *title, const char *state)
{
    if (!index->options->sheet)
        return !*state || g_str_equal(state, "visible");
    g_autofree char *asked = qc_text_excerpt(index->options->sheet);
    g_autofree char *wanted = qc_text_name(asked);
    g_autofree char *name = qc_text_name(title);
    return g_str_equal(wanted, name);
}

static gboolean on_workbook(gpointer data, const char *name, QcXmlElement *element, GError **error)
{
    Index *index = data;
    if (g_str_equal(name, "workbookPr")) {
        const char *flag = qc_xml_attribute(element, "date1904");
        index->xlsx.book->from_1904 |= g_str_equal(flag, "1") || g_str_equal(flag, "true");
    }
    if (!g_str_equal(name, "sheet"))
        return TRUE;
    g_autofree char *title = qc_text_excerpt(qc_xml_attribute(element, "name"));
    g_string_append_printf(index->sheet_names, "%s\"%s\"", index->sheet_count ? ", " : "", title);
    if (is_wanted(index, title, qc_xml_attribute(element, "state"))) {
        qc_workbook_add_sheet(index->xlsx.book, title);
        g_ptr_array_add(index->sheet_parts,
                        g_hash_table_lookup(index->parts, qc_xml_attribute(element, "id")));
    }
    return check_limit(index, ++index->sheet_count, LIMIT_SHEETS, _("sheets"), error);
}

static gboolean on_style(gpointer data, const char *name, QcXmlElement *element, GError **error)
{
    Index *index = data;
    guint id = qc_xlsx_index(qc_xml_attribute(element, "numFmtId"));
    index->in_formats |= g_str_equal(name, "numFmts");
    index->in_cell_styles |= g_str_equal(name, "cellXfs");
    if (index->in_formats && g_str_equal(name, "numFmt")) {
        const char *code = qc_xml_attribute(element, "formatCode");
        if (strlen(code) <= LIMIT_FORMAT_BYTES && g_utf8_validate(code, -1, NULL))
            g_hash_table_insert(index->codes, GUINT_TO_POINTER(id), (gpointer)keep(index, code));
    } else if (index->in_cell_styles && g_str_equal(name, "xf")) {
        const char *code = g_hash_table_lookup(index->codes, GUINT_TO_POINTER(id));
        g_ptr_array_add(index->xlsx.formats, (gpointer)(code ? code : qc_xlsx_builtin_format(id)));
    }
    return check_limit(index, MAX(index->xlsx.formats->len, g_hash_table_size(index->codes)),
                       LIMIT_STYLES, _("styles"), error);
}

static gboolean on_style_end(gpointer data, const char *name, const char *text, GError **error)
{
    Index *index = data;
    index->in_formats &= !g_str_equal(name, "numFmts");
    index->in_cell_styles &= !g_str_equal(name, "cellXfs");
    return TRUE;
}

static gboolean read_index(Index *index, GError **error)
{
    static const QcXmlHandler workbook = { .open = on_workbook };
    const QcWorkbook *book = index->xlsx.book;
    if (!read_relationships(index, "", error))
        return FALSE;
    const char *part = g_hash_table_lookup(index->parts, "/officeDocument");
    if (part && (!read_relationships(index, part, error) ||
                 !qc_xml_archive_read(index->xlsx.archive, part, &workbook, index, error)))
        return FALSE;
    if (index->sheet_count == 0)
        return qc_fail(
            error, QC_ERROR_INPUT,
            _("%s: this is not an XLSX workbook, or a damaged one; save the table as XLSX or CSV"),
            book->name);
    if (book->sheets->len == 0)
        return qc_fail(error, QC_ERROR_INPUT, _("%s: there is no such sheet; the workbook has %s"),
                       book->name, index->sheet_names->str);
    return TRUE;
}

static gboolean read_book(Index *index, GError **error)
{
    static const QcXmlHandler style_handler = { on_style, on_style_end };
    QcXlsx *xlsx = &index->xlsx;
    if (!read_index(index, error))
        return FALSE;
    const char *styles = g_hash_table_lookup(index->parts, "/styles");
    const char *strings = g_hash_table_lookup(index->parts, "/sharedStrings");
    if (styles && !qc_xml_archive_read(xlsx->archive, styles, &style_handler, index, error))
        return FALSE;
    /* Some writers link a table of strings and then leave it out, having none. */
    if (strings && qc_xml_archive_has(xlsx->archive, strings) &&
        !qc_xlsx_read_strings(xlsx, strings, error))
        return FALSE;
    for (guint i = 0; i < xlsx->book->sheets->len; i++) {
        const char *part = g_ptr_array_index(index->sheet_parts, i);
        if (!qc_xlsx_read_cells(xlsx, part ? part : "?", xlsx->book->sheets->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_xlsx_read(QcWorkbook *book, GBytes *contents, const QcTableOptions *options,
                      GError **error)
{
    g_autoptr(QcXmlArchive) archive = qc_xml_archive_open(book->name, contents, error);
    if (!archive)
        return FALSE;
    g_autoptr(GPtrArray) strings = g_ptr_array_new();
    g_autoptr(GPtrArray) formats = g_ptr_array_new();
    g_autoptr(GPtrArray) sheet_parts = g_ptr_array_new();
    g_autoptr(GHashTable) parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) codes = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) sheet_names = g_string_new(NULL);
    Index index = {
        .xlsx = { book, archive, strings, formats },
        .options = options,
        .parts = parts,
        .codes = codes,
        .sheet_parts = sheet_parts,
        .sheet_names = sheet_names,
    };
    gboolean done = read_book(&index, error);
    g_free(index.folder);
    return done;
}
