#include "tests_seq/datasheet/rows.h"

#include "tests_seq/datasheet/search.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 2000, MOST_WRAPPED_TOKENS = 60, NOTE_REACH_LINES = 300 };

#define NOTE                                                                                       \
    "^\\W{0,4}?\\s*(?:(?:notes?|注) ?\\(?(\\d[\\d ,&]*)\\)? ?(?::|\\.(?!\\d)|\\)| (?=[A-Z]\\w* "  \
    "?=.*[,.%]\\D*$))|"                                                                            \
    "(?:\\*|\\()(\\d)\\)?[:.]? +(?=[A-Z]))\\s*\\S"
#define ABSOLUTE_TITLE                                                                             \
    "^(?:table)?[^a-z]*(?:[a-z]+\\W+)?(?:absolute\\s*max|abs\\.? "                                 \
    "max|max(?:imum|\\.)\\s*ratings?|limiting values)|极限|最大额定"
#define OPERATING_TITLE                                                                            \
    "(?:electric|optic|\\bDC\\b|D\\.C\\.|colou?r|power|supply).*(?:characteristic|specification|"  \
    "data|parameters|consumption)|"                                                                \
    "operating (?:conditions|range)|(?:电气|光学|光电|直流|電氣|光學).*(?:特性|参数)"
#define OTHER_TITLE "^\\W*\\d+\\.[\\d.]*\\s+(?-i:[A-Z][A-Za-z]{2})[^\\t]*$"
#define HEADINGS_ONLY                                                                              \
    "^(?:\\W|parameters?|items?|characteristics?|symbol|test|conditions?|units?|notes?|remarks?|"  \
    "min(?:imum)?|typ(?:ical)?|max(?:imum)?|values?)++$"

typedef struct {
    GArray *rows;
    QcTableKind table;
    QcTableHead head;
    guint table_start; /* its first row */
    GArray *wrapped;   /* lines without figures since the last row */
    guint wrapped_lines;
    GArray *headings; /* where each has a line of its own */
    gboolean adjoins; /* nothing but wrapped lines has come since the last row */
    guint owed_lines; /* a cell that is centred wraps as far below as above */
} Reader;

static QcSheetRow *last_row(const Reader *reader)
{
    return reader->adjoins ? &g_array_index(reader->rows, QcSheetRow, reader->rows->len - 1) : NULL;
}

static void break_rows(Reader *reader)
{
    g_array_set_size(reader->wrapped, 0);
    reader->wrapped_lines = reader->owed_lines = 0;
    reader->adjoins = FALSE;
}

static guint count_separators(const QcSheetLine *line, char separator)
{
    guint count = 0;
    for (const char *p = line->text; *p; p++)
        count += *p == '\t' || *p == '|' || *p == separator;
    return count;
}

static QcTableHead head_of(const GArray *tokens, const QcSheetLine *line, char separator)
{
    QcTableHead head = { .unit_middle = NAN,
                         .separator = separator,
                         .separators = count_separators(line, separator) };
    guint seen = 0;
    for (guint i = 0; i < tokens->len; i++) {
        const QcCellToken *token = qc_cell_token(tokens, i);
        guint role = token->kind - QC_CELL_MIN;
        if (token->kind >= QC_CELL_MIN && seen & 1U << role)
            return (QcTableHead){ .unit_middle = NAN }; /* two modules side by side */
        if (token->kind >= QC_CELL_MIN) {
            seen |= 1U << role;
            head.middles[head.count] = token->middle;
            head.cells[head.count] = token->cell;
            head.roles[head.count++] = role;
        } else if (qc_search(token->text, "^unit|单位|單位")) {
            head.unit_middle = token->middle;
        }
        head.condition_first |= !head.count && qc_search(token->text, "condition|note|条件|條件");
        head.more_after = head.count && token->kind < QC_CELL_MIN;
    }
    head.lined_up = !head.separators && strstr(line->text + strspn(line->text, " "), "  ");
    return head;
}

static guint count_roles(const GArray *tokens)
{
    return qc_cell_tokens_count(tokens, QC_CELL_MIN) + qc_cell_tokens_count(tokens, QC_CELL_TYP) +
           qc_cell_tokens_count(tokens, QC_CELL_MAX);
}

/* Other headings under no title of their own end the absolute maxima. */
static void start_table(Reader *reader, QcTableHead head)
{
    gboolean another = reader->rows->len > reader->table_start && head.count != reader->head.count;
    if (reader->table == QC_TABLE_NONE || another)
        reader->table = QC_TABLE_OPERATING;
    reader->head = head;
    reader->table_start = reader->rows->len;
    break_rows(reader);
}

static gboolean take_headings(Reader *reader, const QcSheetLine *line)
{
    gboolean part = qc_search(line->text, HEADINGS_ONLY) && qc_search(line->text, "[a-z]");
    if (!part && !qc_search(line->text, "\\b(?:min|typ|max)|最[小大]")) {
        g_array_set_size(reader->headings, 0);
        return FALSE;
    }
    g_autofree char *mark = qc_search_group(line->text, "(?:min|typ|最小值)[a-z.\"]*([,;])\\S", 1);
    char separator = mark ? mark[0] : '\0';
    g_autoptr(GArray) tokens = qc_cell_tokens_read(line, separator);
    if (count_roles(tokens) >= 2 && qc_cell_tokens_count(tokens, QC_CELL_NUMBER) == 0) {
        start_table(reader, head_of(tokens, line, separator));
        return TRUE;
    }
    if (part && reader->headings->len < MOST_WRAPPED_TOKENS)
        qc_cell_tokens_move(reader->headings, tokens);
    if (part && count_roles(reader->headings) >= 2) {
        QcTableHead head = head_of(reader->headings, line, '\0');
        head.lined_up = FALSE;
        start_table(reader, head);
    }
    return part;
}

static gboolean take_title(Reader *reader, const QcSheetLine *line, const GArray *tokens)
{
    if (tokens->len > 14 || qc_cell_tokens_count(tokens, QC_CELL_UNIT) > 0 ||
        qc_cell_tokens_count(tokens, QC_CELL_NUMBER) > 2)
        return FALSE;
    if (qc_search(line->text, ABSOLUTE_TITLE))
        reader->table = QC_TABLE_ABSOLUTE;
    else if (qc_search(line->text, OPERATING_TITLE))
        reader->table = QC_TABLE_OPERATING;
    else if (qc_search(line->text, OTHER_TITLE))
        reader->table = QC_TABLE_NONE;
    else
        return FALSE;
    reader->head = (QcTableHead){ .unit_middle = NAN };
    reader->table_start = reader->rows->len;
    break_rows(reader);
    return TRUE;
}

static guint count_values(const GArray *tokens)
{
    return qc_cell_tokens_count(tokens, QC_CELL_NUMBER) +
           qc_cell_tokens_count(tokens, QC_CELL_DASH);
}

static gboolean ends_in_value(const GArray *tokens)
{
    QcCellKind last = qc_cell_token(tokens, tokens->len - 1)->kind;
    return last >= QC_CELL_NUMBER && last <= QC_CELL_UNIT;
}

/* Cells on lines of their own: figures go on until the unit has come. */
static gboolean continues_row(const Reader *reader, const GArray *tokens)
{
    const QcSheetRow *row = last_row(reader);
    guint units = qc_cell_tokens_count(tokens, QC_CELL_UNIT);
    if (!row || reader->wrapped->len > 0 || row->tokens->len > MOST_WRAPPED_TOKENS ||
        count_values(tokens) + units < tokens->len || !ends_in_value(row->tokens))
        return FALSE;
    gboolean closed = qc_cell_token(row->tokens, row->tokens->len - 1)->kind == QC_CELL_UNIT;
    return !closed && (!reader->head.lined_up || units == tokens->len);
}

static gboolean has_own_name(const GArray *tokens)
{
    const QcCellToken *first = qc_cell_token(tokens, 0);
    return first->kind == QC_CELL_WORD && qc_search(first->text, "^(?-i:[A-Z][a-z]{2})");
}

static void add_row(Reader *reader, GArray *tokens)
{
    QcSheetRow row = { reader->table, reader->head, qc_cell_tokens_new(), qc_cell_tokens_new() };
    gboolean table_like = reader->head.lined_up || reader->head.separators > 0;
    if (table_like && has_own_name(tokens) && reader->wrapped->len > 0 && last_row(reader)) {
        qc_cell_tokens_move(last_row(reader)->around, reader->wrapped);
        reader->wrapped_lines = 0;
    }
    guint above = reader->head.lined_up ? reader->wrapped_lines : 0;
    qc_cell_tokens_move(row.around, reader->wrapped);
    qc_cell_tokens_move(row.tokens, tokens);
    g_array_append_val(reader->rows, row);
    break_rows(reader);
    reader->owed_lines = above;
    reader->adjoins = TRUE;
}

static void add_wrapped(Reader *reader, GArray *tokens)
{
    const char *first = qc_cell_token(tokens, 0)->text;
    gboolean bracket = first[0] == '(' && !qc_search(first, "^\\([xy]\\)");
    gboolean owed = reader->owed_lines > 0 && !has_own_name(tokens);
    if (last_row(reader) && reader->wrapped->len == 0 && (bracket || owed) &&
        last_row(reader)->around->len < MOST_WRAPPED_TOKENS) {
        qc_cell_tokens_move(last_row(reader)->around, tokens);
        reader->owed_lines -= reader->owed_lines > 0;
    } else if (reader->wrapped->len + tokens->len > MOST_WRAPPED_TOKENS ||
               (tokens->len == 1 && qc_cell_token(tokens, 0)->kind == QC_CELL_UNIT &&
                !qc_search(qc_cell_token(tokens, 0)->line->text, "[(\\[]"))) {
        break_rows(reader);
    } else {
        qc_cell_tokens_move(reader->wrapped, tokens);
        reader->wrapped_lines++;
    }
}

static void read_line(Reader *reader, const QcSheetLine *line)
{
    if (!line->text[strspn(line->text, " \t")] ||
        qc_search(line->text, "^[\\s|:+]*-{3}[-\\s|:+]*$"))
        return;
    if (line->is_note) {
        break_rows(reader);
        return;
    }
    if (!qc_search(line->text, ABSOLUTE_TITLE) && take_headings(reader, line))
        return;
    g_autoptr(GArray) tokens = qc_cell_tokens_read(line, reader->head.separator);
    if (tokens->len == 0 || take_title(reader, line, tokens) || reader->table == QC_TABLE_NONE)
        return;
    if (continues_row(reader, tokens))
        qc_cell_tokens_move(last_row(reader)->tokens, tokens);
    else if (qc_cell_tokens_count(tokens, QC_CELL_NUMBER) > 0 ||
             (count_values(tokens) > 0 && ends_in_value(tokens)) || count_values(tokens) > 1)
        add_row(reader, tokens);
    else
        add_wrapped(reader, tokens);
}

/* A dash and then three figures. */
static gboolean has_dashed_condition(const QcSheetRow *row)
{
    for (guint i = 0; i + 3 < row->tokens->len; i++) {
        const QcCellToken *token = qc_cell_token(row->tokens, i);
        if (token[0].kind == QC_CELL_DASH && token[1].kind == QC_CELL_NUMBER &&
            token[2].kind == QC_CELL_NUMBER && token[3].kind == QC_CELL_NUMBER)
            return TRUE;
    }
    return FALSE;
}

static void row_clear(gpointer data)
{
    QcSheetRow *row = data;
    g_array_unref(row->tokens);
    g_array_unref(row->around);
}

GArray *qc_sheet_rows_read(const GArray *lines)
{
    g_autoptr(GArray) wrapped = qc_cell_tokens_new();
    g_autoptr(GArray) headings = qc_cell_tokens_new();
    Reader reader = { g_array_new(FALSE, FALSE, sizeof(QcSheetRow)), .head.unit_middle = NAN,
                      .wrapped = wrapped, .headings = headings };
    g_array_set_clear_func(reader.rows, row_clear);
    for (guint i = 0; i < lines->len && reader.rows->len < MOST_ROWS; i++)
        read_line(&reader, &g_array_index(lines, QcSheetLine, i));
    gboolean dashed = FALSE;
    for (guint i = 0; i < reader.rows->len; i++)
        dashed |= has_dashed_condition(&g_array_index(reader.rows, QcSheetRow, i));
    for (guint i = 0; i < reader.rows->len; i++)
        g_array_index(reader.rows, QcSheetRow, i).dashed_conditions = dashed;
    return reader.rows;
}

gboolean qc_sheet_is_note(const char *text)
{
    return qc_search(text, NOTE);
}

const char *qc_sheet_note(const GArray *lines, const QcSheetLine *line, guint number)
{
    for (guint i = line->number; i < MIN(lines->len, line->number + NOTE_REACH_LINES); i++) {
        const char *text = g_array_index(lines, QcSheetLine, i).text;
        g_autofree char *mark =
            g_array_index(lines, QcSheetLine, i).is_note ? qc_search_group(text, NOTE, 0) : NULL;
        for (char *p = mark; p && *p && *p != ':'; p++)
            if (g_ascii_isdigit(*p) && (p == mark || !g_ascii_isdigit(p[-1])) &&
                g_ascii_strtoull(p, NULL, 10) == number)
                return text;
    }
    return NULL;
}
