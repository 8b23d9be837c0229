/* What charts and pages draw with: any cairo context, a palette and Pango text. */
#pragma once

#include <pango/pangocairo.h>

typedef struct {
    double red, green, blue;
} QcColour;

typedef struct {
    QcColour paper, ink, muted, grid, panel;
    QcColour data, good, warning, bad;
} QcPalette;
extern const QcPalette qc_palette_light, qc_palette_dark;

typedef struct {
    double x, y, width, height;
} QcBox;

/* Nothing here paints a background, or leaves the context's state changed. */
typedef struct {
    cairo_t *cr;
    const QcPalette *palette;
    double font_size; /* of chart labels, in the context's units: 7 on paper, 12 on screen */
} QcCanvas;

typedef struct {
    double size;            /* 0: the canvas's */
    const QcColour *colour; /* NULL: ink */
    gboolean bold;
    PangoAlignment align;
    int max_lines; /* 0: wrap without end; otherwise cut with an ellipsis */
} QcFont;

/* @text is plain text, never markup; bytes that are not UTF-8 and control characters other than
 * line breaks are replaced. Wraps at @width unless that is 0. Release with g_object_unref(). */
PangoLayout *qc_canvas_layout(const QcCanvas *canvas, QcFont font, double width, const char *text);
void qc_canvas_show(const QcCanvas *canvas, PangoLayout *layout, const QcColour *colour, double x,
                    double y);
void qc_canvas_show_line(const QcCanvas *canvas, PangoLayoutLine *line, const QcColour *colour,
                         double x, double baseline);
void qc_layout_set_text(PangoLayout *layout, const char *text);
double qc_layout_width(PangoLayout *layout);
double qc_layout_height(PangoLayout *layout);

/* Draws from the top left corner at @x, @y and returns the height taken. */
double qc_canvas_text(const QcCanvas *canvas, QcFont font, double x, double y, double width,
                      const char *text);
/* Draws one line centred on @y, which starts, is centred or ends at @x as the font is aligned. */
void qc_canvas_label(const QcCanvas *canvas, QcFont font, double x, double y, const char *text);

void qc_canvas_fill(const QcCanvas *canvas, const QcColour *colour, double opacity, QcBox box);
void qc_canvas_dot(const QcCanvas *canvas, const QcColour *colour, double x, double y,
                   double radius);

typedef struct {
    const QcColour *colour;
    double width;
    gboolean dashed;
} QcPen;
/* Strokes the context's current path. */
void qc_canvas_stroke(const QcCanvas *canvas, QcPen pen);
void qc_canvas_line(const QcCanvas *canvas, QcPen pen, double x0, double y0, double x1, double y1);
