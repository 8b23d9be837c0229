/* What a label says, and where. */
#include "reports/labels/label_layout.h"

#include "reports/text/names.h"

#include <glib/gi18n.h>

#define MARGIN 20
#define BAND_HEIGHT 84
#define CODE_SIDE 270
#define TEXT_WIDTH (QC_LABEL_WIDTH - CODE_SIDE - 2 * MARGIN)
#define LINES_TOP 186
#define INDENT 126

typedef struct {
    const char *title, *value; /* a line without a value is left out */
    guint extra_rows;
} Line;

static void clear_piece(gpointer piece)
{
    g_free(((QcLabelPiece *)piece)->text);
}

static void add(QcLabel *label, QcLabelPiece piece, const char *text)
{
    piece.text = text ? g_utf8_make_valid(text, -1) : NULL;
    g_array_append_val(label->pieces, piece);
}

/* Only what may be used without a second thought is black on white, so that all else stands out on
 * a shelf. */
static void add_band(QcLabel *label, const char *outcome, gboolean good, QcCaveats caveats)
{
    gboolean inverted = !good || caveats & QC_CAVEAT_SIMULATED;
    QcBox band = { MARGIN, MARGIN, QC_LABEL_WIDTH - 2 * MARGIN, BAND_HEIGHT };
    add(label, (QcLabelPiece){ inverted ? QC_PIECE_BLOCK : QC_PIECE_FRAME, band }, NULL);
    QcLabelPiece text = { QC_PIECE_TEXT,
                          { band.x + 8, band.y + 4, band.width - 16, caveats ? 50 : 76 },
                          .size = caveats ? 42 : 52,
                          .bold = TRUE,
                          .centred = TRUE,
                          .white = inverted };
    add(label, text, outcome);
    if (!caveats)
        return;
    g_autofree char *others = qc_caveats_text(caveats & ~QC_CAVEAT_SIMULATED, ", ");
    g_autofree char *said = caveats & QC_CAVEAT_SIMULATED ? g_strjoin(", ", _("SIMULATED DATA"),
                                                                      *others ? others : NULL, NULL)
                                                          : g_strdup(others);
    text.box = (QcBox){ text.box.x, band.y + 53, text.box.width, 27 };
    text.size = 22;
    add(label, text, said);
}

static void add_lines(QcLabel *label, const Line *lines, guint count)
{
    guint rows = 0;
    for (guint i = 0; i < count; i++)
        rows += lines[i].value && lines[i].value[0] ? 1 + lines[i].extra_rows : 0;
    guint pitch = (QC_LABEL_HEIGHT - LINES_TOP - 12) / MAX(rows, 5);
    double y = LINES_TOP;
    for (guint i = 0; i < count; i++) {
        if (!lines[i].value || !lines[i].value[0])
            continue;
        double height = pitch * (1 + lines[i].extra_rows);
        QcBox title = { MARGIN, y, INDENT - 6, height };
        QcBox value = { MARGIN + INDENT, y, TEXT_WIDTH - INDENT, height };
        add(label, (QcLabelPiece){ QC_PIECE_TEXT, title, .size = 20 }, lines[i].title);
        add(label, (QcLabelPiece){ QC_PIECE_TEXT, value, .size = 24, .bold = TRUE },
            lines[i].value);
        y += height;
    }
}

static QcLabel *label_new(const char *name)
{
    QcLabel *label = g_new(QcLabel, 1);
    *label = (QcLabel){ g_strdup(name), g_array_new(FALSE, FALSE, sizeof(QcLabelPiece)) };
    g_array_set_clear_func(label->pieces, clear_piece);
    QcBox code = { QC_LABEL_WIDTH - CODE_SIDE - 10, QC_LABEL_HEIGHT - CODE_SIDE - MARGIN, CODE_SIDE,
                   CODE_SIDE };
    add(label, (QcLabelPiece){ QC_PIECE_CODE, code }, name);
    add(label,
        (QcLabelPiece){ QC_PIECE_TEXT, { MARGIN, 112, TEXT_WIDTH, 72 }, .size = 46, .bold = TRUE },
        name);
    return label;
}

void qc_label_free(QcLabel *label)
{
    g_free(label->name);
    g_array_unref(label->pieces);
    g_free(label);
}

static const char *lot_outcome(const QcLot *lot)
{
    const char *const rejections[] = { _("REJECTED"), _("REJECTED: RETURN"), _("REJECTED: SORT"),
                                       _("REJECTED: CONCESSION") };
    if (lot->state == QC_LOT_OPEN)
        return lot->cancelled ? _("CANCELLED") : _("HOLD: NOT YET JUDGED");
    return lot->state == QC_LOT_ACCEPTED ? _("ACCEPTED") : rejections[lot->decision];
}

QcLabel *qc_label_of_lot(const QcLot *lot)
{
    const QcStamp *stamp = lot->closed.who ? &lot->closed : &lot->opened;
    QcWords quantity = qc_fixed(qc_lot_quantity(lot), 0);
    QcWords when = qc_words("%s  %s", qc_day(stamp->time_us, stamp->utc_offset_s).text, stamp->who);
    g_autofree char *warranty = qc_lot_warranty_end(lot);
    const Line lines[] = {
        { _("Module"), lot->module },
        { _("Supplier"), lot->supplier },
        { _("Quantity"), quantity.text },
        { _("Order"), lot->references[QC_REFERENCE_ORDER] },
        { _("Date code"), lot->references[QC_REFERENCE_DATE_CODE] },
        { lot->closed.who ? _("Closed") : _("Opened"), when.text },
        { _("Warranty"), warranty },
    };
    QcLabel *label = label_new(lot->name);
    add_band(label, lot_outcome(lot), lot->state == QC_LOT_ACCEPTED, qc_lot_caveats(lot));
    add_lines(label, lines, G_N_ELEMENTS(lines));
    return label;
}

QcLabel *qc_label_of_unit(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    QcWords when = qc_words("%s  %s", qc_minute(record->time_us, record->utc_offset_s).text,
                            record->operator_name);
    g_autofree char *defects = qc_defects_text(record->defects, 2, FALSE);
    const Line lines[] = {
        { _("Defect"), defects, 2 },
        { _("Module"), record->module },
        { _("Lot"), result->lot },
        { _("Time"), when.text },
    };
    QcLabel *label = label_new(record->serial);
    add_band(label,
             result->void_id                ? _("VOID")
             : result->kind == QC_KIND_TEST ? _("FAILED: DO NOT USE")
                                            : _("COSMETIC REJECT"),
             FALSE, qc_record_caveats(record));
    add_lines(label, lines, G_N_ELEMENTS(lines));
    return label;
}
