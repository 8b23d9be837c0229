#include "reports/charts/canvas.h"

#include <math.h>

#define RGB(hex)                                                                                   \
    {                                                                                              \
        ((hex) >> 16) / 255.0, ((hex) >> 8 & 255) / 255.0, ((hex)&255) / 255.0                     \
    }
#define FONT_FAMILIES "Noto Sans,DejaVu Sans,Noto Sans CJK SC,sans-serif"

const QcPalette qc_palette_light = {
    .paper = RGB(0xffffff),
    .ink = RGB(0x1b2430),
    .muted = RGB(0x5d6875),
    .grid = RGB(0xd9dee4),
    .panel = RGB(0xf2f4f7),
    .data = RGB(0x2f6aa8),
    .good = RGB(0x1a7342),
    .warning = RGB(0xa85b00),
    .bad = RGB(0xb7222b),
};

const QcPalette qc_palette_dark = {
    .paper = RGB(0x242424),
    .ink = RGB(0xf0f2f4),
    .muted = RGB(0xaab2bb),
    .grid = RGB(0x484d53),
    .panel = RGB(0x33363a),
    .data = RGB(0x78aeed),
    .good = RGB(0x6fdc9c),
    .warning = RGB(0xf8c45c),
    .bad = RGB(0xff7b72),
};

void qc_layout_set_text(PangoLayout *layout, const char *text)
{
    gboolean breaks = pango_layout_get_ellipsize(layout) == PANGO_ELLIPSIZE_NONE;
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    for (char *c = valid; *c; c++)
        if (g_ascii_iscntrl(*c) && !(*c == '\n' && breaks))
            *c = ' ';
    pango_layout_set_text(layout, valid, -1);
}

/* Unhinted, so that text measures the same at any scale and on any kind of surface. */
static PangoLayout *new_layout(cairo_t *cr)
{
    PangoLayout *layout = pango_cairo_create_layout(cr);
    PangoContext *context = pango_layout_get_context(layout);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    pango_layout_context_changed(layout);
    return layout;
}

/* A hyphen at a line break would become part of a serial, and a ligature would defeat a search. */
static void keep_text_literal(PangoLayout *layout)
{
    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_layout_set_attributes(layout, attributes);
    pango_attr_list_unref(attributes);
}

PangoLayout *qc_canvas_layout(const QcCanvas *canvas, QcFont font, double width, const char *text)
{
    PangoLayout *layout = new_layout(canvas->cr);
    PangoFontDescription *description = pango_font_description_new();
    pango_font_description_set_family_static(description, FONT_FAMILIES);
    pango_font_description_set_weight(description,
                                      font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(
        description, (font.size > 0 ? font.size : canvas->font_size) * PANGO_SCALE);
    pango_layout_set_font_description(layout, description);
    pango_font_description_free(description);
    keep_text_literal(layout);

    if (font.max_lines > 0) {
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(layout, -font.max_lines);
    }
    pango_layout_set_width(layout, width > 0 ? pango_units_from_double(width) : -1);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_alignment(layout, font.align);
    qc_layout_set_text(layout, text);
    return layout;
}

double qc_layout_width(PangoLayout *layout)
{
    int width;
    pango_layout_get_size(layout, &width, NULL);
    return pango_units_to_double(width);
}

double qc_layout_height(PangoLayout *layout)
{
    int height;
    pango_layout_get_size(layout, NULL, &height);
    return pango_units_to_double(height);
}

static void save_with_colour(const QcCanvas *canvas, const QcColour *colour, double opacity)
{
    colour = colour ? colour : &canvas->palette->ink;
    cairo_save(canvas->cr);
    cairo_set_source_rgba(canvas->cr, colour->red, colour->green, colour->blue, opacity);
}

void qc_canvas_show(const QcCanvas *canvas, PangoLayout *layout, const QcColour *colour, double x,
                    double y)
{
    save_with_colour(canvas, colour, 1);
    cairo_move_to(canvas->cr, x, y);
    pango_cairo_show_layout(canvas->cr, layout);
    cairo_new_path(canvas->cr);
    cairo_restore(canvas->cr);
}

void qc_canvas_show_line(const QcCanvas *canvas, PangoLayoutLine *line, const QcColour *colour,
                         double x, double baseline)
{
    save_with_colour(canvas, colour, 1);
    cairo_move_to(canvas->cr, x, baseline);
    pango_cairo_show_layout_line(canvas->cr, line);
    cairo_new_path(canvas->cr);
    cairo_restore(canvas->cr);
}

double qc_canvas_text(const QcCanvas *canvas, QcFont font, double x, double y, double width,
                      const char *text)
{
    g_autoptr(PangoLayout) layout = qc_canvas_layout(canvas, font, width, text);
    qc_canvas_show(canvas, layout, font.colour, x, y);
    return qc_layout_height(layout);
}

void qc_canvas_label(const QcCanvas *canvas, QcFont font, double x, double y, const char *text)
{
    g_autoptr(PangoLayout) layout = qc_canvas_layout(canvas, font, 0, text);
    if (font.align != PANGO_ALIGN_LEFT)
        x -= qc_layout_width(layout) / (font.align == PANGO_ALIGN_CENTER ? 2 : 1);
    qc_canvas_show(canvas, layout, font.colour, x, y - qc_layout_height(layout) / 2);
}

void qc_canvas_fill(const QcCanvas *canvas, const QcColour *colour, double opacity, QcBox box)
{
    save_with_colour(canvas, colour, opacity);
    cairo_rectangle(canvas->cr, box.x, box.y, box.width, box.height);
    cairo_fill(canvas->cr);
    cairo_restore(canvas->cr);
}

void qc_canvas_dot(const QcCanvas *canvas, const QcColour *colour, double x, double y,
                   double radius)
{
    save_with_colour(canvas, colour, 1);
    cairo_new_path(canvas->cr);
    cairo_arc(canvas->cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
    cairo_restore(canvas->cr);
}

void qc_canvas_stroke(const QcCanvas *canvas, QcPen pen)
{
    double dashes[] = { 4 * pen.width, 3 * pen.width };
    save_with_colour(canvas, pen.colour, 1);
    cairo_set_line_width(canvas->cr, pen.width);
    cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(canvas->cr, dashes, pen.dashed ? 2 : 0, 0);
    cairo_stroke(canvas->cr);
    cairo_restore(canvas->cr);
}

void qc_canvas_line(const QcCanvas *canvas, QcPen pen, double x0, double y0, double x1, double y1)
{
    cairo_move_to(canvas->cr, x0, y0);
    cairo_line_to(canvas->cr, x1, y1);
    qc_canvas_stroke(canvas, pen);
}
