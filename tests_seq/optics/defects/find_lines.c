/* Defects of whole rows and columns. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <glib/gi18n.h>
#include <math.h>

/* Shares of a lit pixel. */
#define DEAD 0.3F
#define LEAST_STEP 0.15F
/* Beside a dark pixel, a line that departs this far from its neighbours is tied to it. */
#define DIMMED_LINE 0.88F
#define GLOWING_LINE 0.07F
/* A dark band of more lines than this, unless dead from end to end, is a blotch. */
#define THICKEST_LINE 3
/* From this many lines on, a regular set has one cause. */
#define LEAST_SET 4

/* A pixel whose two electrodes touch goes dark and loads or feeds the line that it is on. */
static gboolean report_tied_line(QcDiagnosis *diagnosis, const QcAxis *axis, int index)
{
    const QcPixelLight *light = diagnosis->light;
    int line = qc_axis_line(axis, index), count = 0;
    int before = line > 0 ? -axis->across : axis->across;
    int after = line < axis->count - 1 ? axis->across : -axis->across;
    g_autofree float *ratios = g_new(float, axis->length);
    g_autofree float *glows = g_new(float, axis->length);
    for (int k = 0, i = line * axis->across; k < axis->length; k++, i += axis->along) {
        float first = light->luminance[i + before], second = light->luminance[i + after];
        if (MIN(MIN(first, second), 2 * light->luminance[i]) < DEAD * light->level)
            continue;
        ratios[count] = 2 * light->luminance[i] / (first + second);
        glows[count++] = light->glow[i] - MIN(light->glow[i + before], light->glow[i + after]);
    }
    if (count < axis->length / 3)
        return FALSE;
    gboolean glowing = qc_quantile(glows, count, 0.5) > GLOWING_LINE;
    float ratio = qc_quantile(ratios, count, 0.5);
    /* Noise alone makes some pixel of a dim line a little darker than the rest. */
    if (!glowing && (ratio > DIMMED_LINE || light->luminance[index] > 0.6F * ratio * light->level))
        return FALSE;
    qc_report(diagnosis->defects, "pixel_short", index % light->size.width,
              index / light->size.width,
              glowing ? N_("The pixel is dark and its %s glows.")
                      : N_("The pixel is dark and its %s is dimmed."),
              axis->rows ? QC_TERM("row") : QC_TERM("column"))
        ->contrast = fmaxf(light->luminance[index] / light->level, 0) - 1;
    qc_explain_line(diagnosis, axis, line);
    return TRUE;
}

static void find_bridges(QcDiagnosis *diagnosis, const QcAxis *axis, int least)
{
    g_autofree int *counts = g_new0(int, axis->count + 2);
    for (guint k = 0; k < diagnosis->flagged->len; k++) {
        int index = g_array_index(diagnosis->flagged, int, k);
        counts[qc_axis_line(axis, index)] += !diagnosis->explained[index];
    }
    for (int first = 0; first < axis->count; first++) {
        if (counts[first] < least)
            continue;
        int last = first;
        while (counts[last + 1] >= least)
            qc_explain_line(diagnosis, axis, last++);
        /* Rows are often fed from alternate sides, so tracks that touch are two rows apart. */
        if (last == first && counts[first + 2] >= least &&
            counts[MIN(first + 3, axis->count)] < least)
            last += 2;
        qc_explain_line(diagnosis, axis, first);
        qc_explain_line(diagnosis, axis, last);
        if (last == first)
            qc_report(diagnosis->defects, "pixel_short", QC_LINE_AT(axis, first),
                      N_("%s %d does not switch with the patterns."), axis->name, first);
        else
            qc_report(diagnosis->defects, "pixel_short", QC_LINE_AT(axis, first),
                      N_("%ss %d and %d light together."), axis->name, first, last);
        first = last;
    }
}

void qc_find_tied_lines(QcDiagnosis *diagnosis)
{
    QcAxis rows = qc_axis(diagnosis->light->size, TRUE),
           columns = qc_axis(diagnosis->light->size, FALSE);
    for (guint k = 0; k < diagnosis->dim->len; k++) {
        int index = g_array_index(diagnosis->dim, int, k);
        if (!diagnosis->explained[index] && qc_is_lone_dark_pixel(diagnosis, index) &&
            !report_tied_line(diagnosis, &columns, index))
            report_tied_line(diagnosis, &rows, index);
    }
}

void qc_find_bridged_lines(QcDiagnosis *diagnosis)
{
    QcAxis rows = qc_axis(diagnosis->light->size, TRUE),
           columns = qc_axis(diagnosis->light->size, FALSE);
    /* Whole lines first, so that they are not counted into the lines that cross them. */
    int least = diagnosis->panel->line_pixels;
    find_bridges(diagnosis, &rows, MAX(least, rows.length * 2 / 5));
    find_bridges(diagnosis, &columns, MAX(least, columns.length * 2 / 5));
    find_bridges(diagnosis, &rows, least);
    find_bridges(diagnosis, &columns, least);
}

/* Whether the marker lights only the two ends of this line, and both stayed dark. */
static gboolean lacks_its_frame(const QcDiagnosis *diagnosis, const QcAxis *axis, int line)
{
    const guint8 *first = diagnosis->light->flags + line * axis->across;
    return (line == 1 || line == axis->count - 2) &&
           first[0] & first[(axis->length - 1) * axis->along] & QC_PIXEL_STAYS_DARK;
}

/* A line that is dark in one picture and lit in another. One that also glows, or that goes dark
 * together with the next, is tied to it. */
static void find_dropped(QcDiagnosis *diagnosis, const QcAxis *axis)
{
    g_autofree int *counts = g_new0(int, 2 * (axis->count + 2));
    int *dark = counts + 1, *glowing = dark + axis->count + 1,
        least = diagnosis->panel->line_pixels;
    for (guint k = 0; k < diagnosis->flagged->len; k++) {
        int index = g_array_index(diagnosis->flagged, int, k);
        if (!diagnosis->explained[index])
            (diagnosis->light->flags[index] & QC_PIXEL_GLOWS ? glowing
                                                             : dark)[qc_axis_line(axis, index)]++;
    }
    for (int line = 0, reported = -axis->count; line < axis->count; line++) {
        if ((dark[line] < least && !(dark[line] == 2 && lacks_its_frame(diagnosis, axis, line))) ||
            4 * glowing[line] > dark[line] || 2 * MAX(dark[line - 1], dark[line + 1]) > dark[line])
            continue;
        /* Every other row shares a cause. */
        if (line != reported + 2)
            qc_report(diagnosis->defects, "missing_line", QC_LINE_AT(axis, line),
                      N_("%s %d is dark in one picture and lit in another."), axis->name, line)
                ->contrast = -1;
        reported = line;
        qc_explain_line(diagnosis, axis, line);
    }
}

void qc_find_dropped_lines(QcDiagnosis *diagnosis)
{
    for (int rows = 1; rows >= 0; rows--) {
        QcAxis axis = qc_axis(diagnosis->light->size, rows);
        find_dropped(diagnosis, &axis);
    }
}

typedef struct {
    int dark, single; /* pixels; those of them with no dark line beside them */
    int from, to;
    float light; /* of the dark pixels together */
    gboolean missing;
} Line;

static void tally(Line *line, int position, float light, gboolean single)
{
    line->light += light;
    line->from = line->dark++ == 0 ? position : MIN(line->from, position);
    line->to = MAX(line->to, position);
    line->single += single;
}

static Line *find_dead_lines(const QcDiagnosis *diagnosis, const QcAxis *axis)
{
    Line *lines = g_new0(Line, axis->count);
    for (guint k = 0; k < diagnosis->dim->len; k++) {
        int index = g_array_index(diagnosis->dim, int, k);
        if (diagnosis->light->luminance[index] < DEAD * diagnosis->light->level &&
            !diagnosis->explained[index])
            tally(&lines[qc_axis_line(axis, index)], qc_axis_position(axis, index),
                  diagnosis->light->luminance[index], FALSE);
    }
    for (int line = 0; line < axis->count; line++) {
        if (lines[line].dark < (int)diagnosis->panel->line_pixels)
            continue;
        int open = 0;
        for (int k = 0; k < axis->length; k++)
            open += !diagnosis->explained[line * axis->across + k * axis->along];
        lines[line].missing = lines[line].dark >= open * 9 / 10;
    }
    return lines;
}

/* How many lines on from pixel @index, in @direction, the light steps up sharply or the panel
 * ends. The flank of a soft blotch has no such step. */
static int distance_to_step(const QcDiagnosis *diagnosis, const QcAxis *axis, int index,
                            int direction)
{
    const QcPixelLight *light = diagnosis->light;
    int line = qc_axis_line(axis, index), distance = 1;
    for (; distance <= THICKEST_LINE; distance++) {
        line += direction;
        if (line < 0 || line >= axis->count)
            break;
        float here = light->luminance[index];
        index += direction * axis->across;
        float next = light->luminance[index];
        if (here < diagnosis->panel->dark_pixel * next && next - here > LEAST_STEP * light->level)
            break;
    }
    return distance;
}

static void find_thin_lines(QcDiagnosis *diagnosis, const QcAxis *axis, Line *lines)
{
    g_autofree Line *thin = g_new0(Line, axis->count);
    for (guint k = 0; k < diagnosis->dim->len; k++) {
        int index = g_array_index(diagnosis->dim, int, k);
        if (diagnosis->explained[index])
            continue;
        int thickness = distance_to_step(diagnosis, axis, index, -1) +
                        distance_to_step(diagnosis, axis, index, 1) - 1;
        if (thickness <= THICKEST_LINE)
            tally(&thin[qc_axis_line(axis, index)], qc_axis_position(axis, index),
                  diagnosis->light->luminance[index], thickness == 1);
    }
    int least = diagnosis->panel->line_pixels;
    for (int line = 0; line < axis->count; line++) {
        /* A break darkens its line to the end; the thin rim of a blotch stops short of it. */
        gboolean to_an_end = thin[line].from <= 1 || thin[line].to >= axis->length - 2;
        if (thin[line].single >= least || (thin[line].dark >= 2 * least && to_an_end)) {
            lines[line] = thin[line];
            lines[line].missing = TRUE;
        }
    }
}

static void explain_missing(QcDiagnosis *diagnosis, const QcAxis *axis, const Line *lines)
{
    for (guint k = 0; k < diagnosis->dim->len; k++) {
        int index = g_array_index(diagnosis->dim, int, k);
        if (lines[qc_axis_line(axis, index)].missing)
            diagnosis->explained[index] = TRUE;
    }
}

/* The number of missing lines from @first on at intervals of @step. */
static int set_size(const QcAxis *axis, const Line *lines, int first, int step)
{
    int size = 0;
    for (int line = first; line < axis->count && lines[line].missing; line += step)
        size++;
    return size;
}

static void report_missing(QcDiagnosis *diagnosis, const QcAxis *axis, Line *lines)
{
    const char *crossing = axis->rows ? QC_TERM("column") : QC_TERM("row");
    for (int line = 0; line < axis->count; line++) {
        if (!lines[line].missing)
            continue;
        int step = set_size(axis, lines, line, 1) >= LEAST_SET ? 1 : 2;
        int size = set_size(axis, lines, line, step), last = line + (size - 1) * step;
        if (size >= LEAST_SET) {
            qc_report(diagnosis->defects, "missing_line", QC_LINE_AT(axis, line),
                      step == 2 ? N_("Every other %s from %d to %d is dark.")
                                : N_("Every %s from %d to %d is dark."),
                      axis->rows ? QC_TERM("row") : QC_TERM("column"), line, last);
            for (int member = line; member <= last; member += step)
                lines[member].missing = FALSE;
        } else if (lines[line].from > 1 || lines[line].to < axis->length - 2) {
            qc_report(diagnosis->defects, "missing_line", QC_LINE_AT(axis, line),
                      N_("%s %d is dark from %s %d to %d."), axis->name, line, crossing,
                      lines[line].from, lines[line].to);
        } else {
            qc_report(diagnosis->defects, "missing_line", QC_LINE_AT(axis, line),
                      N_("%s %d is dark."), axis->name, line);
        }
        g_array_index(diagnosis->defects, QcDefect, diagnosis->defects->len - 1).contrast =
            fmax(lines[line].light / (lines[line].dark * diagnosis->light->level), 0) - 1;
        diagnosis->short_lines += lines[line].from > 1 && lines[line].to < axis->length - 2;
    }
}

void qc_find_missing_lines(QcDiagnosis *diagnosis)
{
    QcAxis rows = qc_axis(diagnosis->light->size, TRUE),
           columns = qc_axis(diagnosis->light->size, FALSE);
    g_autofree Line *dark_rows = find_dead_lines(diagnosis, &rows);
    explain_missing(diagnosis, &rows, dark_rows);
    g_autofree Line *dark_columns = find_dead_lines(diagnosis, &columns);
    explain_missing(diagnosis, &columns, dark_columns);
    find_thin_lines(diagnosis, &rows, dark_rows);
    explain_missing(diagnosis, &rows, dark_rows);
    find_thin_lines(diagnosis, &columns, dark_columns);
    explain_missing(diagnosis, &columns, dark_columns);
    report_missing(diagnosis, &rows, dark_rows);
    report_missing(diagnosis, &columns, dark_columns);
}

/* The glass has no visible edge, so a picture moved by two columns looks just like two dead columns
 * at one side. The wrong controller is by far the likelier cause. */
gboolean qc_find_column_offset(QcDiagnosis *diagnosis)
{
    QcAxis axis = qc_axis(diagnosis->light->size, FALSE);
    g_autofree Line *lines = find_dead_lines(diagnosis, &axis);
    int last = axis.count - 1;
    gboolean left = lines[0].missing && lines[1].missing && lines[2].dark < axis.length / 4;
    gboolean right =
        lines[last].missing && lines[last - 1].missing && lines[last - 2].dark < axis.length / 4;
    if (left == right)
        return FALSE;
    qc_report(diagnosis->defects, "wrong_display", -1, -1,
              "The picture lacks its %s two columns: it is shifted, as on an SH1106 driven as an "
              "SSD1306, or both are dead.",
              left ? QC_TERM("first") : QC_TERM("last"));
    return TRUE;
}
