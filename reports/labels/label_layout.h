/* A label as a list of pieces, which each format draws in its own way. For reports/labels/ only. */
#pragma once

#include "reports/charts/canvas.h"
#include "reports/labels/label.h"

#include <qrencode.h>

/* Lengths are in eighths of a millimetre. */
#define QC_LABEL_WIDTH 800
#define QC_LABEL_HEIGHT 400
#define QC_LABEL_RULE 4

typedef enum { QC_PIECE_FRAME, QC_PIECE_BLOCK, QC_PIECE_TEXT, QC_PIECE_CODE } QcPieceKind;

typedef struct {
    QcPieceKind kind;
    QcBox box;
    char *text;
    double size; /* of the text, which shrinks to fit its box */
    gboolean bold, centred, white;
} QcLabelPiece;

struct QcLabel {
    char *name;
    GArray *pieces; /* QcLabelPiece, from the bottom up */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QRcode, QRcode_free)

QRcode *qc_label_encode(const QcLabel *label, GError **error);
/* The side of one square of @code, for a quiet zone of four inside a place of @side. */
int qc_label_module(const QRcode *code, int side);
void qc_label_draw_code(cairo_t *cr, const QRcode *code, QcBox box);
/* In black, unless it is @white. */
void qc_label_draw_text(cairo_t *cr, const QcLabelPiece *piece, gboolean white);
