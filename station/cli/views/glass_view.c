#include "station/cli/views/glass_view.h"

#include "station/cli/cli.h"

#include <math.h>
#include <stdio.h>

#define SKETCH_COLUMNS 48
#define MOST_SKETCH_ROWS 24

void qc_cli_print_glass_marks(const QcGlassRecord *glass)
{
    g_autoptr(QcTable) table = qc_table_new("Mark\tx\ty\tAs a finding, in mm");
    for (guint i = 0; i < glass->marks->len; i++) {
        const QcGlassMark *mark = &g_array_index(glass->marks, QcGlassMark, i);
        g_autofree char *finding = qc_glass_mark_finding(mark);
        qc_table_add(table, "%u\t%ld\t%ld\t%s", i + 1, lround(mark->x), lround(mark->y), finding);
    }
    if (glass->marks->len > 0)
        qc_table_print(table);
}

static void print_edge(void)
{
    g_autofree char *dashes = g_strnfill(SKETCH_COLUMNS + 2, '-');
    printf("+%s+\n", dashes);
}

void qc_cli_print_places_to_clean(const QcGlassRecord *glass)
{
    if (glass->to_clean->len == 0)
        return;
    /* A character is about twice as high as it is wide. */
    int rows = CLAMP(SKETCH_COLUMNS * glass->height / glass->width / 2, 2, MOST_SKETCH_ROWS);
    print_edge();
    for (int row = 0; row < rows; row++) {
        g_autofree char *line = g_strnfill(SKETCH_COLUMNS + 2, ' ');
        for (guint i = 0; i < glass->to_clean->len; i++) {
            QcPoint place = g_array_index(glass->to_clean, QcPoint, i);
            int x = (int)(place.x * SKETCH_COLUMNS / glass->width);
            int y = (int)(place.y * rows / glass->height);
            char *ring = &line[CLAMP(x, 0, SKETCH_COLUMNS - 1)];
            if (strspn(ring, " ") < 3)
                continue; /* the ring of a neighbour takes it in */
            for (int k = 0; k < 3 && CLAMP(y, 0, rows - 1) == row; k++)
                ring[k] = "(*)"[k];
        }
        printf("|%s|\n", line);
    }
    print_edge();
}
