/* Finds dead rows and columns from the panel's supply current alone. It cannot see one pixel: that
 * is less than healthy lines differ by. */
#include "tests_seq/controllers/init_list.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

#define LINES_A_GROUP 8
#define ROW_SCANS 5
#define LEAST_LIT_A 0.5e-3 /* what a whole lit panel adds to a dark one, at the very least */

typedef struct {
    QcTestContext *test;
    const QcStep *step;
    gboolean rows;
    guint lines;
    double missing; /* the share of a line's current that may be */
    double dark_a, least_s;
} Scan;

/* The current with every @stride-th line lit, from @first on. */
static gboolean read_lines(const Scan *scan, guint first, guint stride, double *amperes,
                           GError **error)
{
    QcTestContext *test = scan->test;
    const QcPanelSpec *panel = &test->profile->panel;
    guint8 lit[QC_MOST_PIXELS];
    for (guint y = 0; y < panel->height; y++)
        for (guint x = 0; x < panel->width; x++)
            lit[y * panel->width + x] = (scan->rows ? y : x) % stride == first;
    QcReading readings[QC_RAIL_COUNT];
    QcRail rail = qc_metering_load_rail(test);
    if (!qc_context_show(test, lit, error) || !qc_context_wait_for_light(test, 1, error) ||
        !qc_metering_take(test, (QcMeterRequest){ QC_RAIL_BIT(rail), .pulsed = TRUE },
                          scan->least_s, readings, error))
        return FALSE;
    *amperes = readings[rail].amperes - scan->dark_a;
    return isfinite(*amperes) ||
           qc_fail(error, QC_ERROR_METER, _("a line's current is over range"));
}

/* The largest, so that it is a healthy one's however many are dead. */
static double healthy_value(const double *values, guint count)
{
    double largest = values[0];
    for (guint i = 1; i < count; i++)
        largest = fmax(largest, values[i]);
    return largest;
}

/* Lights @groups interleaved groups in turn, to see if one falls short. Spread
 * over the glass, a group's current pulses many times a scan, so an oscillator that is off its
 * nominal hardly moves the average. */
static gboolean screen(const Scan *scan, guint groups, gboolean *suspect, GError **error)
{
    double per_line_a[QC_MOST_COLUMNS] = { 0 };
    for (guint group = 0; group < groups; group++) {
        guint size = (scan->lines - group + groups - 1) / groups;
        if (!read_lines(scan, group, groups, &per_line_a[group], error))
            return FALSE;
        per_line_a[group] /= size;
    }
    double healthy_a = healthy_value(per_line_a, groups);
    /* A little under the loss that makes a line dead: a false alarm here only costs time. */
    double least_share = 1 - 0.8 * scan->missing * groups / scan->lines;
    for (guint group = 0; group < groups; group++)
        *suspect |= per_line_a[group] < least_share * healthy_a;
    return TRUE;
}

static void report_dead(const Scan *scan, const gboolean *dead)
{
    guint alternating = 0;
    for (guint line = 0; line < scan->lines; line++) {
        alternating += dead[line] == dead[line % 2] && dead[0] != dead[1];
    }
    gboolean every_other = alternating == scan->lines;
    for (guint line = 0; line < (every_other ? 2 : scan->lines); line++) {
        if (!dead[line])
            continue;
        g_autofree char *detail =
            qc_phrase(every_other ? N_("every other %s from %u on draws too little current")
                                  : N_("%s %u draws too little current"),
                      scan->rows ? QC_TERM("row") : QC_TERM("column"), line);
        qc_defects_add(scan->test->record->defects, "missing_line", scan->rows ? -1 : (int)line,
                       scan->rows ? (int)line : -1, detail);
    }
}

static gboolean locate(const Scan *scan, GError **error)
{
    double amperes[QC_MOST_COLUMNS] = { 0 };
    for (guint line = 0; line < scan->lines; line++)
        if (!read_lines(scan, line, scan->lines, &amperes[line], error))
            return FALSE;
    double least_a = (1 - scan->missing) * healthy_value(amperes, scan->lines);
    gboolean dead[QC_MOST_COLUMNS] = { FALSE };
    for (guint line = 0; line < scan->lines; line++)
        dead[line] = amperes[line] < least_a;
    report_dead(scan, dead);
    return TRUE;
}

/* Two groupings with no common factor: no band or comb of dead lines thins both evenly. */
static gboolean scan_lines(Scan *scan, gboolean rows, GError **error)
{
    QcTestContext *test = scan->test;
    scan->rows = rows;
    scan->lines = rows ? test->profile->panel.height : test->profile->panel.width;
    /* A line on a common output is one pulse a scan, so its average needs several. So does every
     * line, where a part of each scan passes beyond the glass. */
    gboolean columns = test->profile->controller->scans_columns;
    guint shown = columns ? test->profile->panel.width : test->profile->panel.height;
    gboolean pulsed = rows != columns || test->mode->init_list->lines > shown;
    scan->least_s =
        fmax(scan->step->time_s, pulsed ? ROW_SCANS * 1e-9 * (double)test->mode->scan_ns : 0);
    guint groups = MAX(scan->lines / LINES_A_GROUP, 3);
    gboolean suspect = FALSE;
    return screen(scan, groups, &suspect, error) &&
           (suspect || screen(scan, groups + 1, &suspect, error)) &&
           (!suspect || locate(scan, error));
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    if (!test->wiring->has_meters) {
        qc_context_skip(test, "the bench has no meters");
        return TRUE;
    }
    Scan scan = { test, step, .missing = *(double *)step->own / 100, .least_s = step->time_s };
    double dark_a = 0, lit_a = 0,
           error_a = qc_metering_error_a(test, qc_metering_load_rail(test), 0);
    const QcPanelSpec *panel = &test->profile->panel;
    double line_a =
        fmax(qc_metering_usual_panel_a(test), 10 * LEAST_LIT_A) / MAX(panel->width, panel->height);
    if (error_a > 0.1 * scan.missing * line_a) {
        qc_context_skip(test, "the meter's error of %.3g uA would hide a dead line", error_a * 1e6);
        return TRUE;
    }
    test->seen.glass_checked = TRUE;
    if (!read_lines(&scan, 0, 1, &lit_a, error) || !read_lines(&scan, 1, 1, &dark_a, error))
        return FALSE;
    scan.dark_a = dark_a;
    if (lit_a - dark_a < LEAST_LIT_A) {
        qc_defects_add(test->record->defects, "no_display", -1, -1,
                       N_("lighting every pixel does not raise the panel current"));
        return TRUE;
    }
    qc_context_note(test, QC_OUTCOME_PASS, "whole lines only: single pixels are not seen");
    return scan_lines(&scan, TRUE, error) && scan_lines(&scan, FALSE, error);
}

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    double *percent = step->own;
    *percent = 40;
    return qc_ini_get_quantity(ini, step->name, "missing", "%", 25, 90, percent, error);
}

const QcStepClass qc_line_scan_step = {
    .name = "line_scan",
    .title = N_("Line scan"),
    .needs = QC_STEP_ON,
    .average_s = 0.016,
    .own_size = sizeof(double),
    .read = read_keys,
    .run = run,
};
