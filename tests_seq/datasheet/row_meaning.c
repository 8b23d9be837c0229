#include "tests_seq/datasheet/row_meaning.h"

#include "tests_seq/datasheet/search.h"

#include <string.h>

#define WORD(names) "(?<![a-z])(?:" names ")(?![a-z\\d])"
#define SLEEP                                                                                      \
    "sleep|stand-?by|display off|power.?(?:down|sav)|[_,.]SLP?\\b|\\bIS[PB]|休眠|睡眠|待机"
#define OTHER_VOLTAGE                                                                              \
    WORD("V[IO][HL]|VIN?|VO|VCOMH?|VSL|VSEG|VREF|VDDIO|high|low|level|ripple|ESD|signal") "|电平"
#define OTHER_CURRENT                                                                              \
    WORD("ISEG|ICOM|IREF|I[OI][HL]|IL[IO]|leakage|segment|common|sink|inrush|peak")
#define EXTERNAL                                                                                   \
    "(?:(?:internal|built-?in) )?(?:DC.?DC|(?:charge )?pump|converter) (?:is "                     \
    ")?(?:disabled?|off|not used)|"                                                                \
    "without (?:the )?(?:internal )?(?:DC.?DC|(?:charge "                                          \
    ")?pump)|\\bext(?:ernal(?:ly)?|\\b)|外部|外供|外接"
#define PUMP "\\bintern|generated|pump|DC.?DC|built-?in|内部|内置|电荷泵|升压"

/* By rail: VDD, VBAT, VCC. */
static const char *const volt_symbols[] = { WORD("V_?(?:DD1?|CI)"), WORD("V_?(?:BAT|DDB|DD2)"),
                                            WORD("V_?(?:CC|PP)") };
static const char *const current_symbols[] = { WORD("I_?(?:DD1?|CI|VDD)(?:SLEEP|SLP?)?"),
                                               WORD("I_?(?:BAT|DDB|DD2|VBAT)(?:SLEEP|SLP?)?"),
                                               WORD("I_?(?:CC|PP|VCC)(?:SLEEP|SLP?)?") };
static const char *const rail_words[] = {
    "logic|digital|逻辑",
    "(?:for|of) (?:the )?(?:DC.?DC|charge)|(?:pump|converter|DC.?DC) (?:supply|input)",
    "display|panel|OLED|driving|显示|驱动"
};

/* The one rail that @patterns find; -1 for none, -2 for several. */
static int find_rail(const char *name, const char *const patterns[3])
{
    int found = -1;
    for (int rail = 0; rail < 3; rail++)
        if (qc_search(name, patterns[rail]))
            found = found == -1 ? rail : -2;
    return found;
}

/* A symbol on the line of the figures, and another's above it: their rows have slipped. */
static gboolean has_rival(const char *name, const char *const patterns[3])
{
    g_autofree char *plain = qc_search_replace(name, "\\([^)]*\\)", "");
    return find_rail(plain, patterns) == -2;
}

static void name_voltage(QcRowMeaning *meaning, const char *own, const char *name)
{
    if (qc_search(own, OTHER_VOLTAGE))
        return;
    int rail = find_rail(own, volt_symbols);
    if (rail == -1 && qc_search(name, OTHER_VOLTAGE))
        return;
    rail = rail == -1 ? find_rail(name, volt_symbols) : rail;
    if (rail == -1 && *meaning->values.unit && qc_search(name, "voltage|supply|电压"))
        rail = find_rail(name, rail_words);
    meaning->several = rail == -2 || has_rival(name, volt_symbols);
    meaning->figure = rail >= 0 ? (QcFigure)(QC_FIGURE_VDD + rail) : QC_NO_FIGURE;
}

static void name_current(QcRowMeaning *meaning, const char *own, const char *name)
{
    if (qc_search(name, OTHER_CURRENT))
        return;
    g_autofree char *plain =
        qc_search_replace(name, "\\([^)]*(?:generated|supplied|extern|intern)[^)]*\\)", "");
    int rail = find_rail(own, current_symbols);
    rail = rail == -1 ? find_rail(name, current_symbols) : rail;
    rail = rail == -1 ? find_rail(plain, volt_symbols) : rail;
    if (rail == -1 && qc_search(name, "current|电流") && !qc_search(name, "display off"))
        rail = find_rail(plain, rail_words);
    if (rail == -1 && qc_search(name, "current|电流"))
        rail = find_rail(meaning->conditions, volt_symbols) == 2 ? 2 : -1;
    meaning->several = rail == -2 || has_rival(name, current_symbols);
    if (rail >= 0)
        meaning->figure = (qc_search(name, SLEEP) ? QC_FIGURE_IDD_SLEEP : QC_FIGURE_IDD) + rail;
}

static gboolean name_colour(QcRowMeaning *meaning, const char *own, const char *name)
{
    const char *x_pattern = "(?:^|[^a-z]|CIE|\\bC|\\bW)x(?![a-z])",
               *y_pattern = "(?:^|[^a-z]|CIE|\\bC|\\bW)y(?![a-z])";
    /* "CIEx x,y(CIE1931)" names one axis, and then the system. */
    gboolean x = FALSE, y = FALSE;
    for (guint pass = meaning->values.count == 6 ? 2 : 0; pass < 4 && !x && !y; pass++) {
        const char *text = pass < 2 ? own : name;
        x = qc_search(text, pass % 2 ? x_pattern : "CIE.?x(?! ?[,/]? ?y)");
        y = qc_search(text, pass % 2 ? y_pattern : "CIE.?y");
    }
    if ((!x && !y) || meaning->values.numbers[0] >= 1 || qc_search(name, "\\bmm\\b|pitch|size"))
        return FALSE;
    meaning->both_axes = x && y;
    meaning->several = !x && qc_search(name, "\\(x\\)");
    meaning->figure = x ? QC_FIGURE_CIE_X : QC_FIGURE_CIE_Y;
    return TRUE;
}

/* @own are the words on the line of the figures, which count before those that wrap around it. */
static void name_figure(QcRowMeaning *meaning, const char *own, const char *name)
{
    const char *unit = meaning->values.unit;
    gboolean light =
        qc_search(name, "bright|lumin|\\bL_?(?:br|v)\\b|亮度") &&
        !qc_search(name, "life|uniform|stand-?by|decay|ratio|\\bh(?:ou)?rs?\\b|寿命|均匀");
    gboolean current = find_rail(own, current_symbols) != -1 || qc_search(own, "current|电流");
    meaning->figure = QC_NO_FIGURE;
    if (!*unit && name_colour(meaning, own, name))
        return;
    if (g_str_equal(unit, "A") || (!*unit && current))
        name_current(meaning, own, name);
    else if (light && (g_str_equal(unit, "cd/m2") || (!*unit && meaning->values.count > 1)))
        meaning->figure = QC_FIGURE_LUMINANCE;
    else if (g_str_equal(unit, "V") || (!*unit && meaning->values.count > 1))
        name_voltage(meaning, own, name);
}

static guint supplies_in(const char *text)
{
    g_autofree char *rest = qc_search_replace(text, EXTERNAL, "");
    return (guint)qc_search(text, EXTERNAL) << QC_SUPPLY_EXTERNAL | (guint)qc_search(rest, PUMP)
                                                                        << QC_SUPPLY_PUMP;
}

/* The least that is named, so that a text with several shares is never taken for "all lit". */
static int lit_percent_in(const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    int least = qc_search(text, "check(?:er)? ?-?board|chess|half (?:of )?|棋盘") ? 50 : 0;
    for (g_regex_match(qc_search_regex("(?<![\\d.])(\\d{1,3}) ?%(?! ?R\\.?H)"), text, 0, &match);
         g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *digits = g_match_info_fetch(match, 1);
        int percent = MAX((int)g_ascii_strtoll(digits, NULL, 10), 1);
        least = least ? MIN(least, percent) : percent;
    }
    return least
               ?: qc_search(text, "\\b(?:all|full)[- ](?:\\w+ )?(?:on|lit|white)\\b|全亮|全屏")
                  ? 100
                  : 0;
}

static void add_notes(GString *text, const char *numbers, const GArray *lines,
                      const QcSheetLine *line)
{
    for (const char *p = numbers; *(p += strcspn(p, "0123456789")); p += strspn(p, "0123456789")) {
        const char *note = qc_sheet_note(lines, line, (guint)g_ascii_strtoull(p, NULL, 10));
        if (note && text->len < 1000)
            g_string_append_printf(text, "%s%s", text->len ? "; " : "", note);
    }
}

static char *conditions_of(const QcSheetRow *row, const QcRowValues *values, const GArray *lines)
{
    GString *text = g_string_new(NULL);
    const GArray *places[] = { row->around, row->tokens };
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++)
        for (guint at = 0; at < places[i]->len; at++) {
            const QcCellToken *token = qc_cell_token(places[i], at);
            gboolean condition = token->kind == QC_CELL_CONDITION;
            gboolean trailing = i == 1 && at >= values->after && token->kind == QC_CELL_NUMBER;
            if (trailing || (condition && qc_search(token->text, "^(?:note|注|\\*|\\(.?\\d\\))")))
                add_notes(text, token->text, lines, values->line);
            else if (condition && !qc_search(token->text, "^19"))
                g_string_append_printf(text, "%s%s", text->len ? "; " : "", token->text);
        }
    return g_string_free(text, FALSE);
}

static gboolean read_meaning(const QcSheetRow *row, const GArray *lines, QcRowMeaning *meaning)
{
    *meaning = (QcRowMeaning){ .absolute = row->table == QC_TABLE_ABSOLUTE };
    if (!qc_row_values_read(row, &meaning->values))
        return FALSE;
    g_autofree char *own = qc_cell_tokens_join(row->tokens, QC_CELL_WORD);
    g_autofree char *around = qc_cell_tokens_join(row->around, QC_CELL_WORD);
    g_autofree char *name = g_strjoin(" ", around, own, NULL);
    meaning->conditions = conditions_of(row, &meaning->values, lines);
    name_figure(meaning, own, name);
    g_autofree char *all = g_strjoin(" ", name, meaning->conditions, NULL);
    meaning->supplies = supplies_in(own) ?: supplies_in(name) ?: supplies_in(meaning->conditions);
    meaning->lit_percent = lit_percent_in(all);
    if (meaning->figure >= QC_FIGURE_IDD && meaning->figure <= QC_FIGURE_ICC &&
        qc_search(meaning->conditions, SLEEP))
        meaning->several = TRUE;
    return TRUE;
}

/* A current has a row for each share of lit pixels, and its name may stand in any one of them.
 * Returns the row after that group. */
static guint share_name(GArray *meanings, guint first)
{
    QcRowMeaning *all = (QcRowMeaning *)meanings->data;
    const QcRowMeaning *named = NULL;
    guint end = first, names = 0;
    for (; end < meanings->len && g_str_equal(all[end].values.unit, "A") && all[end].lit_percent;
         end++) {
        gboolean rising = end > first + 1 && all[first + 1].lit_percent > all[first].lit_percent;
        if (end > first &&
            (all[end].lit_percent == all[end - 1].lit_percent ||
             all[end].lit_percent == all[first].lit_percent ||
             (end > first + 1 && rising != (all[end].lit_percent > all[end - 1].lit_percent))))
            break;
        if (all[end].figure != QC_NO_FIGURE && (!named || named->figure != all[end].figure)) {
            named = &all[end];
            names++;
        }
    }
    for (guint i = first; names == 1 && i < end; i++)
        all[i].figure = named->figure;
    return MAX(end, first + 1);
}

static void meaning_clear(gpointer meaning)
{
    g_free(((QcRowMeaning *)meaning)->conditions);
}

GArray *qc_row_meanings_read(const GArray *lines)
{
    g_autoptr(GArray) rows = qc_sheet_rows_read(lines);
    GArray *meanings = g_array_new(FALSE, FALSE, sizeof(QcRowMeaning));
    g_array_set_clear_func(meanings, meaning_clear);
    for (guint i = 0; i < rows->len; i++) {
        QcRowMeaning meaning;
        if (read_meaning(&g_array_index(rows, QcSheetRow, i), lines, &meaning))
            g_array_append_val(meanings, meaning);
    }
    for (guint i = 0; i < meanings->len;)
        i = share_name(meanings, i);
    return meanings;
}
