/* Moisture creeps in under the seal and shrinks the outermost pixels. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <math.h>

#include "tests_seq/optics/measure/cell_light.h"

/* Of the line further in. Under DEAD it is a missing line. */
#define DEAD 0.2F
#define SHRUNK_FILL 0.87F
#define TOUCHED 0.88F

typedef struct {
    float share; /* of the light in its cells; NAN if the piece cannot tell */
    float fill, second_line;
    int middle;
} Piece;

static Piece measure_piece(const QcDiagnosis *diagnosis, int side, int number)
{
    const QcPixelLight *light = diagnosis->light;
    QcEdgePiece piece = qc_edge_piece(light->size, side, number);
    const int depths[3] = { 0, 1, QC_EDGE_DEPTH };
    float sums[3] = { 0 };
    int clear = 0;
    for (int k = 0; k < piece.count; k++) {
        int index = piece.first + k * piece.along;
        if (diagnosis->explained[index] ||
            diagnosis->explained[index + QC_EDGE_DEPTH * piece.inwards])
            continue;
        for (int line = 0; line < 3; line++)
            sums[line] += light->luminance[index + depths[line] * piece.inwards];
        clear++;
    }
    /* Dirt on a cell changes how it is filled. */
    float fill = clear == piece.count      ? light->edge_fill[side][number]
                 : 2 * clear > piece.count ? 1
                                           : NAN;
    return (Piece){ sums[0] > DEAD * sums[2] && sums[2] > 0 ? fill * sums[0] / sums[2] : NAN, fill,
                    sums[1] / sums[2], piece.first + piece.count / 2 * piece.along };
}

static void explain_side(QcDiagnosis *diagnosis, int side)
{
    const QcPixelLight *light = diagnosis->light;
    for (int number = 0; number < qc_edge_piece_count(light->size, side); number++) {
        QcEdgePiece piece = qc_edge_piece(light->size, side, number);
        for (int k = 0; k < piece.count * QC_EDGE_DEPTH; k++) {
            int index =
                piece.first + k / QC_EDGE_DEPTH * piece.along + k % QC_EDGE_DEPTH * piece.inwards;
            diagnosis->explained[index] |=
                k % QC_EDGE_DEPTH == 0 || light->luminance[index] > DEAD * light->level;
        }
    }
}

/* Where the pictures are too soft to show that the pixels are smaller, a rim of several sides or
 * several lines still differs from one dim line or a blotch. */
void qc_find_shrunk_edges(QcDiagnosis *diagnosis)
{
    QcSize size = diagnosis->light->size;
    Piece worst = { .share = diagnosis->panel->edge_pixel, .middle = -1 };
    gboolean shrunk = FALSE, touched[QC_SIDES] = { FALSE };
    int dim_sides = 0;
    for (int side = 0; side < QC_SIDES; side++) {
        int count = qc_edge_piece_count(size, side), dim = 0, deep = 0;
        for (int number = 0; number < count; number++) {
            Piece piece = measure_piece(diagnosis, side, number);
            touched[side] |= piece.share < TOUCHED;
            if (!(piece.share < diagnosis->panel->edge_pixel))
                continue;
            shrunk |= piece.fill < SHRUNK_FILL;
            dim++;
            deep += piece.second_line < TOUCHED && piece.second_line > piece.share + 0.08F;
            worst = piece.share < worst.share ? piece : worst;
        }
        dim_sides += 4 * dim >= 3 * count;
        shrunk |= 4 * deep >= 3 * count;
    }
    if (!shrunk && dim_sides < 2)
        return;
    qc_report(diagnosis->defects, "non_uniform", worst.middle % size.width,
              worst.middle / size.width,
              "The outermost pixels have shrunk, and give %d %% of the light of those further in.",
              qc_whole_percent(worst.share))
        ->contrast = worst.share - 1;
    for (int side = 0; side < QC_SIDES; side++)
        if (touched[side])
            explain_side(diagnosis, side);
}
