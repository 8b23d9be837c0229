#include "tests_seq/datasheet/line_tokens.h"

#include "tests_seq/datasheet/search.h"

#include <string.h>

#define NUMBER "\\d{1,6}(?:[.,]\\d{1,6})?"
#define UNIT "(?:[umn] ?A|A|V(?:dc|olts?)?|cd ?/ ?(?:m(?: ?\\^?2)?|㎡)|nits?)"
#define END "(?=[\\s~,;)\\]/*(]|±|\\+/?-|$)"

/* Tried in this order at each place. The groups follow `kinds`. */
// clang-format off
static const char pattern[] =
    "([A-Z]\\w{0,8} {0,2}= {0,2}[-+]?(?:0x[\\dA-F]+|" NUMBER ")(?: ?(?:[umk]?[VAK]\\b|h\\b|%|°C|℃))?"
        "|(?:notes?|注) ?\\d{1,2}(?: ?[,&] ?\\d{1,2}(?![.\\d]))*(?![.,]?\\d)|\\*\\d\\b|\\(\\*?\\d\\)"
        "|(?<![±-])(?<!± )" NUMBER " ?(?:%|[Mk]Hz)|@ ?" NUMBER " ?\\w*|(?<![\\d.,])19[37][16]\\b"
        "|\\( ?" NUMBER " ?" UNIT " ?\\))"
    "|(\\b(?:min(?:imum)?)(?![a-z])\\.?|最小值?|>=?|≥)"
    "|(\\b(?:typ(?:ical|e)?|nom(?:inal)?)(?![a-z])\\.?|典型值?|标准值)"
    "|(\\b(?:max(?:imum)?)(?![a-z])\\.?|最大值?(?!额)|<=?|≤)"
    "|(±|\\+/?-)"
    "|(~|\\bto\\b(?= *[-+]?\\d)|\\.\\.\\.?(?= *[-+]?\\d)|(?<=[\\dV])-(?=\\d))"
    "|([-+]?" NUMBER "(?=" UNIT END "|" END "|-\\d|\\.\\.))"
    "|((?:-{1,4}|/|N/?A|TBD)(?=\\s|$))"
    "|((?:\\(|\\[)?" UNIT "(?:\\)|\\])?(?! (?:DD|CC|BAT|PP|CI|SS|IH|IL|OH|OL|COMH))(?=[\\s~,;(]|±|\\+/?-|-\\d|$))"
    "|([VI] (?=DD|CC|BAT|PP|CI\\b|SS|IH|IL|OH|OL|COMH)\\w+|(?:[^\\s=:,;(\\x80-\\xFF]+|\\((?!\\*?\\d\\))[^\\s=:,;(]*)|(?:(?!注|最[小大]|典型)[\\xC0-\\xFF][\\x80-\\xBF]*)+)";
static const QcCellKind kinds[] = {
    QC_CELL_CONDITION, QC_CELL_MIN, QC_CELL_TYP, QC_CELL_MAX, QC_CELL_TOLERANCE, QC_CELL_RANGE,
    QC_CELL_NUMBER, QC_CELL_DASH, QC_CELL_UNIT, QC_CELL_WORD,
};
// clang-format on

static void token_clear(gpointer token)
{
    g_free(((QcCellToken *)token)->text);
}

GArray *qc_cell_tokens_new(void)
{
    GArray *tokens = g_array_new(FALSE, FALSE, sizeof(QcCellToken));
    g_array_set_clear_func(tokens, token_clear);
    return tokens;
}

static char *plain_text(QcCellKind kind, const char *text)
{
    if (kind == QC_CELL_NUMBER && qc_search(text, "^[1-9]\\d*,\\d{3}$"))
        return qc_search_replace(text, ",", "");
    if (kind == QC_CELL_NUMBER)
        return g_strdelimit(g_strdup(text), ",", '.');
    if (kind == QC_CELL_UNIT && qc_search(text, "cd|nit"))
        return g_strdup("cd/m2");
    if (kind == QC_CELL_UNIT && qc_search(text, "V"))
        return g_strdup("V");
    if (kind == QC_CELL_UNIT)
        return qc_search_replace(text, "[^a-z]", "");
    return kind == QC_CELL_WORD ? qc_search_replace(text, " ", "") : g_strdup(text);
}

static char *with_tabs(const char *text, char separator)
{
    char *copy = g_strdup(text);
    gboolean quoted = FALSE;
    for (char *p = copy; *p; p++) {
        quoted ^= separator && *p == '"';
        if (*p == '|' || (*p == separator && !quoted))
            *p = '\t';
        else if (*p == '"' || (*p == '*' && !g_ascii_isdigit(p[1])))
            *p = ' ';
    }
    return copy;
}

GArray *qc_cell_tokens_read(const QcSheetLine *line, char separator)
{
    GArray *tokens = qc_cell_tokens_new();
    g_autofree char *text = with_tabs(line->text, separator);
    g_autoptr(GMatchInfo) match = NULL;
    int counted = 0;
    guint cell = 0;
    for (g_regex_match(qc_search_regex(pattern), text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start = 0, end = 0;
        g_match_info_fetch_pos(match, 0, &start, &end);
        for (; counted < start; counted++)
            cell += text[counted] == '\t';
        g_autofree char *written = g_strndup(text + start, end - start);
        QcCellKind kind = kinds[g_match_info_get_match_count(match) - 2];
        double middle = (double)(g_utf8_strlen(text, start) + g_utf8_strlen(text, end)) / 2;
        QcCellToken token = { kind, plain_text(kind, written), line, middle, cell };
        g_array_append_val(tokens, token);
    }
    return tokens;
}

void qc_cell_tokens_move(GArray *to, GArray *from)
{
    gsize count = 0;
    g_autofree QcCellToken *moved = g_array_steal(from, &count);
    g_array_append_vals(to, moved, count);
}

guint qc_cell_tokens_count(const GArray *tokens, QcCellKind kind)
{
    guint count = 0;
    for (guint i = 0; i < tokens->len; i++)
        count += qc_cell_token(tokens, i)->kind == kind;
    return count;
}

char *qc_cell_tokens_join(const GArray *tokens, QcCellKind kind)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < tokens->len; i++)
        if (qc_cell_token(tokens, i)->kind == kind)
            g_string_append_printf(text, "%s%s", text->len ? " " : "",
                                   qc_cell_token(tokens, i)->text);
    return g_string_free(text, FALSE);
}
