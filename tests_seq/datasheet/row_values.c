#include "tests_seq/datasheet/row_values.h"

#include "common/quantity.h"

#include <math.h>
#include <string.h>

#define MOST_CELLS 10
#define NO_LIMIT ((QcLimit){ NAN, NAN, NAN })

/* Neighbouring numbers and dashes, with the signs and words between them. */
typedef struct {
    const QcCellToken *cells[MOST_CELLS];
    const QcCellToken *units[MOST_CELLS]; /* the one that follows each, or NULL */
    int roles[MOST_CELLS];                /* by a word such as "max" beside it, or -1 */
    guint count, numbers, end;
    const QcCellToken *unit; /* the last */
    QcCellKind sign;         /* QC_CELL_RANGE or QC_CELL_TOLERANCE; else 0 */
} Run;

static QcCellKind kind_at(const GArray *tokens, guint index)
{
    return index < tokens->len ? qc_cell_token(tokens, index)->kind : QC_CELL_WORD;
}

static gboolean is_footnote(const GArray *tokens, guint index)
{
    return kind_at(tokens, index) == QC_CELL_CONDITION &&
           strchr("(*", qc_cell_token(tokens, index)->text[0]);
}

/* A unit ends the figures, unless each has its own: "2.8 V 3.3 V". A voltage before a current is
 * its condition. */
static gboolean goes_on_after_unit(const GArray *tokens, guint unit)
{
    guint next = unit + 1;
    while (kind_at(tokens, next) > QC_CELL_NUMBER && kind_at(tokens, next) != QC_CELL_UNIT)
        next++;
    if (kind_at(tokens, unit + 1) >= QC_CELL_MIN && kind_at(tokens, next) != QC_CELL_NUMBER)
        return TRUE;
    if (kind_at(tokens, next) != QC_CELL_NUMBER || kind_at(tokens, next + 1) != QC_CELL_UNIT)
        return FALSE;
    const char *first = qc_cell_token(tokens, unit)->text,
               *second = qc_cell_token(tokens, next + 1)->text;
    return first[strlen(first) - 1] == second[strlen(second) - 1];
}

static Run read_run(const GArray *tokens, guint start)
{
    Run run = { 0 };
    gboolean words_lead = kind_at(tokens, start) >= QC_CELL_MIN;
    int role = -1;
    for (run.end = start; run.count < MOST_CELLS; run.end++) {
        QcCellKind kind = kind_at(tokens, run.end);
        if (kind < QC_CELL_NUMBER && !is_footnote(tokens, run.end))
            break;
        const QcCellToken *token = qc_cell_token(tokens, run.end);
        if (kind == QC_CELL_NUMBER || kind == QC_CELL_DASH) {
            run.numbers += kind == QC_CELL_NUMBER;
            run.roles[run.count] = role;
            run.cells[run.count++] = token;
            role = -1;
        } else if (kind >= QC_CELL_MIN && (words_lead || run.count == 0)) {
            role = (int)(kind - QC_CELL_MIN);
        } else if (kind >= QC_CELL_MIN) {
            run.roles[run.count - 1] = (int)(kind - QC_CELL_MIN);
        } else if (kind == QC_CELL_UNIT && run.count > 0) {
            run.unit = run.units[run.count - 1] = token;
            if (!goes_on_after_unit(tokens, run.end)) {
                run.end++;
                break;
            }
        } else if (kind == QC_CELL_RANGE || kind == QC_CELL_TOLERANCE) {
            run.sign = kind;
        }
    }
    return run;
}

/* The one with the most cells, a unit counting for two and a half. */
static Run best_run(const GArray *tokens)
{
    Run best = { 0 };
    guint best_score = 0;
    for (guint at = 0; at < tokens->len; at++) {
        QcCellKind kind = kind_at(tokens, at);
        if (kind != QC_CELL_NUMBER && kind != QC_CELL_DASH && kind < QC_CELL_MIN)
            continue;
        Run run = read_run(tokens, at);
        guint score = run.numbers ? 2 * run.count + (run.unit ? 5 : 0) : 0;
        if (score > best_score) {
            best = run;
            best_score = score;
        }
        at = MAX(at, run.end - 1);
    }
    return best;
}

static const QcCellToken *unit_elsewhere(const QcSheetRow *row)
{
    const GArray *places[] = { row->tokens, row->around };
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++)
        for (guint at = 0; at < places[i]->len; at++)
            if (kind_at(places[i], at) == QC_CELL_UNIT &&
                (at == 0 || kind_at(places[i], at - 1) != QC_CELL_NUMBER))
                return qc_cell_token(places[i], at);
    return NULL;
}

static gboolean convert(const Run *run, const QcCellToken *unit, QcRowValues *values, double *cells)
{
    const char *written = unit ? unit->text : "";
    values->unit = !unit ? "" : strchr(written, '/') ? "cd/m2" : written[0] == 'V' ? "V" : "A";
    for (guint i = 0; i < run->count; i++) {
        cells[i] = NAN;
        if (run->cells[i]->kind != QC_CELL_NUMBER)
            continue;
        g_autofree char *text = g_strjoin(" ", run->cells[i]->text,
                                          run->units[i] ? run->units[i]->text : written, NULL);
        if (!qc_quantity_parse(text, values->unit, &cells[i], NULL))
            return FALSE;
        values->line = values->line ?: run->cells[i]->line;
        values->numbers[values->count++] = cells[i];
    }
    return TRUE;
}

/* Each of these fills @roles with 0 to 2 for every number, or returns FALSE. */

static gboolean place_by_words(const Run *run, int *roles)
{
    gboolean all = TRUE;
    for (guint i = 0; i < run->count; i++) {
        roles[i] = run->roles[i];
        all &= roles[i] >= 0 || run->cells[i]->kind == QC_CELL_DASH;
    }
    return all;
}

static gboolean place_by_cells(const QcSheetRow *row, const Run *run, int *roles)
{
    const QcTableHead *head = &row->head;
    guint separators = 0;
    for (const char *p = run->cells[0]->line->text; *p; p++)
        separators += *p == '\t' || *p == '|' || *p == head->separator;
    gboolean all = head->separators > 0 && separators == head->separators;
    for (guint i = 0; all && i < run->count; i++) {
        roles[i] = -1;
        for (guint column = 0; column < head->count; column++)
            roles[i] =
                run->cells[i]->cell == head->cells[column] ? (int)head->roles[column] : roles[i];
        all = roles[i] >= 0 || run->cells[i]->kind == QC_CELL_DASH;
    }
    return all;
}

/* Spare dashes belong to the columns on either side. There must be only one way to tell which. */
static gboolean place_by_order(const QcSheetRow *row, const Run *run, int *roles)
{
    const QcTableHead *head = &row->head;
    guint width = head->count ?: 3, ways = 0;
    if (!head->count && run->numbers < 3)
        return FALSE;
    for (guint first = 0; first + width <= run->count; first++) {
        guint numbers = 0;
        for (guint i = first; i < first + width; i++)
            numbers += run->cells[i]->kind == QC_CELL_NUMBER;
        gboolean spare_after = first + width < run->count;
        if (numbers < run->numbers || (numbers < width && ((first > 0 && !head->condition_first) ||
                                                           (spare_after && run->unit))))
            continue;
        ways++;
        for (guint i = 0; i < width; i++)
            roles[first + i] = head->count ? (int)head->roles[i] : (int)i;
    }
    gboolean may_be_condition = row->dashed_conditions && head->condition_first &&
                                run->count == width && run->cells[0]->kind == QC_CELL_DASH &&
                                run->cells[0] > qc_cell_token(row->tokens, 0) &&
                                qc_cell_tokens_count(row->tokens, QC_CELL_CONDITION) == 0;
    return ways == 1 && !may_be_condition;
}

static gboolean place_by_position(const QcSheetRow *row, const Run *run, int *roles)
{
    const QcTableHead *head = &row->head;
    if (!head->lined_up || head->count < 2 ||
        (run->unit && fabs(run->unit->middle - head->unit_middle) > 3))
        return FALSE;
    double reach = 0.4 * (head->middles[head->count - 1] - head->middles[0]) / (head->count - 1);
    for (guint i = 0; i < run->count; i++) {
        roles[i] = -1;
        for (guint column = 0; column < head->count; column++)
            if (fabs(run->cells[i]->middle - head->middles[column]) < reach)
                roles[i] = (int)head->roles[column];
        if (roles[i] < 0 && run->cells[i]->kind == QC_CELL_NUMBER)
            return FALSE;
    }
    return TRUE;
}

static double as_decimal(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.12g", value), NULL);
}

static gboolean place(const QcSheetRow *row, const Run *run, const double *cells,
                      QcRowValues *values)
{
    const double *numbers = values->numbers;
    int roles[MOST_CELLS] = { 0 };
    if (run->sign == QC_CELL_TOLERANCE && values->count == 2)
        values->limit = (QcLimit){ as_decimal(numbers[0] - numbers[1]), numbers[0],
                                   as_decimal(numbers[0] + numbers[1]) };
    else if (run->sign == QC_CELL_RANGE && values->count == 2)
        values->limit = (QcLimit){ numbers[0], NAN, numbers[1] };
    if (run->sign)
        return values->count == 2;
    if (!place_by_words(run, roles) && !place_by_cells(row, run, roles) &&
        !place_by_order(row, run, roles) && !place_by_position(row, run, roles))
        return FALSE;
    double *members[] = { &values->limit.min, &values->limit.typ, &values->limit.max };
    for (guint i = 0; i < run->count; i++) {
        if (isnan(cells[i]))
            continue;
        if (roles[i] < 0 || !isnan(*members[roles[i]]))
            return FALSE;
        *members[roles[i]] = cells[i];
    }
    return TRUE;
}

gboolean qc_row_values_read(const QcSheetRow *row, QcRowValues *values)
{
    Run run = best_run(row->tokens);
    double cells[MOST_CELLS] = { 0 };
    *values = (QcRowValues){ .limit = NO_LIMIT, .after = run.end };
    if (run.numbers == 0 || run.numbers > QC_ROW_MOST_NUMBERS ||
        !convert(&run, run.unit ?: unit_elsewhere(row), values, cells))
        return FALSE;
    values->dash_first = isnan(cells[0]);
    values->dash_last = isnan(cells[run.count - 1]);
    values->placed = place(row, &run, cells, values);
    if (!values->placed)
        values->limit = NO_LIMIT;
    return TRUE;
}
