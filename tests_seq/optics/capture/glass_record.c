#include "tests_seq/optics/capture/glass_record.h"

#include "common/json_reader.h"
#include "tests_seq/optics/defects/evidence.h"

#include <math.h>

#define MARKS_NAME "glass_marks"
#define MOST_MARKS 40
#define MOST_BYTES 65536
#define MOST_PIXELS 4096
#define MOST_MM 1000

static QcGlassRecord *glass_record_new(guint width, guint height)
{
    QcGlassRecord *glass = g_new(QcGlassRecord, 1);
    *glass = (QcGlassRecord){ width, height, g_array_new(FALSE, FALSE, sizeof(QcGlassMark)),
                              g_array_new(FALSE, FALSE, sizeof(QcPoint)) };
    return glass;
}

void qc_glass_record_free(QcGlassRecord *glass)
{
    if (!glass)
        return;
    g_array_unref(glass->marks);
    g_array_unref(glass->to_clean);
    g_free(glass);
}

static void write_place(QcJson *json, double x, double y)
{
    qc_json_int(json, "x", lround(x));
    qc_json_int(json, "y", lround(y));
}

void qc_glass_marks_write_json(const GArray *marks, QcJson *json)
{
    qc_json_begin_array(json, "glass");
    for (guint i = 0; i < marks->len; i++) {
        const QcGlassMark *mark = &g_array_index(marks, QcGlassMark, i);
        g_autofree char *finding = qc_glass_mark_finding(mark);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "kind", qc_glass_mark_kind_name(mark->kind));
        write_place(json, mark->x, mark->y);
        qc_json_begin_array(json, "size_mm");
        qc_json_number(json, NULL, round(mark->length_mm * 1000) / 1000);
        qc_json_number(json, NULL, round(mark->width_mm * 1000) / 1000);
        qc_json_end_array(json);
        qc_json_string(json, "finding", finding);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

void qc_glass_record_write_json(const QcGlassRecord *glass, QcJson *json)
{
    qc_glass_marks_write_json(glass->marks, json);
    qc_json_begin_array(json, "clean_at");
    for (guint i = 0; i < glass->to_clean->len; i++) {
        QcPoint place = g_array_index(glass->to_clean, QcPoint, i);
        qc_json_begin_object(json, NULL);
        write_place(json, place.x, place.y);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void attach_list(QcRecord *record, const QcGlassRecord *glass)
{
    QcJson json = { .out = g_string_new(NULL) };
    qc_json_begin_object(&json, NULL);
    qc_json_int(&json, "width", glass->width);
    qc_json_int(&json, "height", glass->height);
    qc_glass_record_write_json(glass, &json);
    qc_json_end_object(&json);
    g_autoptr(GBytes) text = g_string_free_to_bytes(json.out);
    qc_record_attach(record, MARKS_NAME, "application/json", text);
}

void qc_glass_record_attach(QcRecord *record, const QcAnalysis *analysis, const QcImage *picture,
                            gboolean dirty)
{
    const QcPanelSpec *panel = &analysis->panel;
    g_autoptr(QcGlassRecord) glass = glass_record_new(panel->width, panel->height);
    if (analysis->glass)
        g_array_append_vals(glass->marks, analysis->glass->data,
                            MIN(analysis->glass->len, MOST_MARKS));
    for (guint i = 0; dirty && i < MIN(analysis->defects->len, MOST_MARKS); i++) {
        const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, i);
        QcPoint place = { defect->x < 0 ? panel->width / 2.0 : defect->x,
                          defect->y < 0 ? panel->height / 2.0 : defect->y };
        g_array_append_val(glass->to_clean, place);
    }
    if (glass->marks->len + glass->to_clean->len > 0)
        attach_list(record, glass);
    if (glass->marks->len == 0 || !picture)
        return;
    g_autoptr(GBytes) jpeg = qc_evidence_compact_glass(analysis, picture);
    qc_record_attach(record, QC_GLASS_PICTURE, "image/jpeg", jpeg);
}

static JsonArray *list_of(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);
    return node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
}

/* The object at @index of @list, if it has a sane place; else NULL. */
static JsonObject *read_place(JsonArray *list, guint index, QcPoint *place)
{
    JsonNode *node = json_array_get_element(list, index);
    if (!JSON_NODE_HOLDS_OBJECT(node))
        return NULL;
    JsonObject *item = json_node_get_object(node);
    place->x = qc_json_node_number(json_object_get_member(item, "x"), NAN);
    place->y = qc_json_node_number(json_object_get_member(item, "y"), NAN);
    return fabs(place->x) <= MOST_PIXELS && fabs(place->y) <= MOST_PIXELS ? item : NULL;
}

static void read_marks(JsonArray *list, GArray *marks)
{
    for (guint i = 0; list && i < MIN(json_array_get_length(list), MOST_MARKS); i++) {
        QcPoint place;
        JsonObject *item = read_place(list, i, &place);
        JsonArray *size = item ? list_of(item, "size_mm") : NULL;
        if (!size || json_array_get_length(size) != 2)
            continue;
        gboolean line = g_strcmp0(qc_json_get_text(item, "kind", NULL), "line") == 0;
        QcGlassMark mark = { line ? QC_GLASS_LINE : QC_GLASS_SPOT, place.x, place.y,
                             qc_json_node_number(json_array_get_element(size, 0), NAN),
                             qc_json_node_number(json_array_get_element(size, 1), NAN) };
        if (mark.width_mm >= 0 && mark.width_mm <= mark.length_mm && mark.length_mm <= MOST_MM)
            g_array_append_val(marks, mark);
    }
}

QcGlassRecord *qc_glass_record_read(const QcRecord *record)
{
    const QcAttachment *kept = qc_record_find_attachment(record, MARKS_NAME);
    gsize size = 0;
    const char *bytes = kept ? g_bytes_get_data(kept->bytes, &size) : NULL;
    g_autofree char *text = bytes && size <= MOST_BYTES ? g_strndup(bytes, size) : NULL;
    g_autoptr(JsonObject) root = text ? qc_json_parse_object(text) : NULL;
    if (!root)
        return NULL;
    double width = qc_json_node_number(json_object_get_member(root, "width"), NAN);
    double height = qc_json_node_number(json_object_get_member(root, "height"), NAN);
    if (!(width >= 1 && height >= 1 && width <= MOST_PIXELS && height <= MOST_PIXELS))
        return NULL;
    QcGlassRecord *glass = glass_record_new(width, height);
    read_marks(list_of(root, "glass"), glass->marks);
    JsonArray *places = list_of(root, "clean_at");
    for (guint i = 0; places && i < MIN(json_array_get_length(places), MOST_MARKS); i++) {
        QcPoint place;
        if (read_place(places, i, &place))
            g_array_append_val(glass->to_clean, place);
    }
    return glass;
}
