#include "db/plant/hub_row.h"

#define LINK_COLUMNS                                                                               \
    "origin,position,previous,hash,simulated,bytes,record,id,subject,order_us,summary_size"
#define LINK_COLUMN_COUNT 11
#define NO_VALUE G_MAXUINT32
/* PostgreSQL counts from the year 2000, and refuses times that are many thousand years off. */
#define EPOCH_US G_GINT64_CONSTANT(946684800000000)
#define LATEST_US (200 * EPOCH_US)

/* Their numbers in PostgreSQL. */
typedef enum { BOOLEAN = 16, BIGINT = 20, TEXT = 25, FLOAT8 = 701, TIMESTAMP = 1184 } Type;

/* A column of the record's own row keeps its name. One of a part becomes the array PART_COLUMN.
 * `verify` works these out afresh, so a change here needs a new version of the hub's schema. */
static const struct {
    const char *part, *column;
    Type type;
} fields[] = {
    { NULL, "kind", TEXT },
    { NULL, "station", TEXT },
    { NULL, "who", TEXT },
    { NULL, "operator", TEXT },
    { NULL, "time_us", TIMESTAMP },
    { NULL, "lot_id", TEXT },
    { NULL, "result_id", TEXT },
    { NULL, "resubmits_id", TEXT },
    { NULL, "late", BOOLEAN },
    { NULL, "serial", TEXT },
    { NULL, "module", TEXT },
    { NULL, "verdict", TEXT },
    { NULL, "cause", TEXT },
    { NULL, "socket", BIGINT },
    { NULL, "bench_ms", FLOAT8 },
    { NULL, "visual_only", BOOLEAN },
    { NULL, "marginal", BOOLEAN },
    { NULL, "unreviewed", BOOLEAN },
    { NULL, "deviation", TEXT },
    { NULL, "offline", TEXT },
    { NULL, "drawn", BOOLEAN },
    { NULL, "name", TEXT },
    { NULL, "supplier", TEXT },
    { NULL, "history", TEXT },
    { NULL, "size", BIGINT },
    { NULL, "mode", TEXT },
    { NULL, "detail", TEXT },
    { NULL, "reason", TEXT },
    { "measurements", "name", TEXT },
    { "measurements", "unit", TEXT },
    { "measurements", "value", FLOAT8 },
    { "measurements", "min", FLOAT8 },
    { "measurements", "max", FLOAT8 },
    { "measurements", "result", TEXT },
    { "defects", "class", TEXT },
    { "defects", "severity", TEXT },
    { "defects", "x", BIGINT },
    { "defects", "y", BIGINT },
    { "defects", "detail", TEXT },
    { "lot_plans", "severity", TEXT },
    { "lot_plans", "sample_size", BIGINT },
    { "lot_references", "kind", TEXT },
    { "lot_references", "value", TEXT },
    { "closing_basis", "origin", TEXT },
    { "closing_basis", "length", BIGINT },
};

static gpointer join_columns(gpointer unused)
{
    GString *names = g_string_new(LINK_COLUMNS);
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        g_string_append_printf(names, ",%s%s%s", fields[i].part ?: "", fields[i].part ? "_" : "",
                               fields[i].column);
    return g_string_free(names, FALSE);
}

const char *qc_hub_row_columns(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, join_columns, NULL);
}

static void add_number(GString *out, guint64 number, gsize size)
{
    guint64 number_be = GUINT64_TO_BE(number);
    memcpy(qc_string_grow(out, size), (const char *)&number_be + sizeof number_be - size, size);
}

static void add_cell(GString *out, const void *data, gsize size)
{
    add_number(out, size, 4);
    if (size > 0)
        memcpy(qc_string_grow(out, size), data, size);
}

static void add_bytes(GString *out, GBytes *bytes)
{
    add_cell(out, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void add_word(GString *out, gint64 word)
{
    guint64 word_be = GUINT64_TO_BE((guint64)word);
    add_cell(out, &word_be, sizeof word_be);
}

static void add_text(GString *out, const char *text)
{
    g_autofree char *mended = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    add_cell(out, mended ?: text, strlen(mended ?: text));
}

/* FALSE if it is NULL, as is one of the wrong type. */
static gboolean add_value(GString *out, Type type, QcSqlValue value)
{
    if (value.type != (type == TEXT ? QC_SQL_TEXT : type == FLOAT8 ? QC_SQL_REAL : QC_SQL_INT)) {
        add_number(out, NO_VALUE, 4);
        return FALSE;
    }
    if (type == TEXT)
        add_text(out, value.text);
    else if (type == BOOLEAN)
        add_cell(out, value.integer ? "\1" : "", 1);
    else if (type == TIMESTAMP)
        add_word(out, CLAMP(value.integer, 0, LATEST_US) - EPOCH_US);
    else
        add_word(out, value.integer); /* for a real, its bits */
    return TRUE;
}

typedef struct {
    GString *elements;
    guint count;
    gboolean has_null;
} Array;

static void read_parts(QcItemReader *reader, Array *arrays)
{
    QcRecordRow row;
    while (qc_record_row_take(reader, &row)) {
        for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
            const char *part = fields[i].part;
            if (!part || part[0] != row.table[0] || !g_str_equal(part, row.table))
                continue;
            Array *array = &arrays[i];
            if (array->count++ == 0)
                array->elements = g_string_sized_new(512);
            array->has_null |= !add_value(array->elements, fields[i].type,
                                          qc_record_row_get(&row, fields[i].column));
        }
    }
}

/* Frees its elements. */
static void add_array(GString *out, Type type, Array *array)
{
    if (array->count == 0) {
        add_number(out, NO_VALUE, 4);
        return;
    }
    /* Dimensions, whether any element is NULL, their type, their count and the first index. */
    const guint32 head[] = { 1, array->has_null, type, array->count, 1 };
    add_number(out, sizeof head + array->elements->len, 4);
    for (gsize i = 0; i < G_N_ELEMENTS(head); i++)
        add_number(out, head[i], 4);
    g_string_append_len(out, array->elements->str, (gssize)array->elements->len);
    g_string_free(array->elements, TRUE);
}

static void add_cells(GString *out, QcHubRecord *record)
{
    const QcChainLink *link = &record->link;
    add_text(out, link->origin);
    add_word(out, link->position);
    add_bytes(out, record->previous);
    add_bytes(out, record->hash);
    add_value(out, BOOLEAN, qc_sql_integer(record->simulated));
    add_bytes(out, record->bytes);
    add_text(out, link->kind->table);
    add_text(out, link->id);
    add_text(out, link->subject);
    add_word(out, link->order_us);
    add_word(out, (gint64)(g_bytes_get_size(record->bytes) - record->reader.left));
    Array arrays[G_N_ELEMENTS(fields)] = { 0 };
    read_parts(&record->reader, arrays);
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (fields[i].part)
            add_array(out, fields[i].type, &arrays[i]);
        else
            add_value(out, fields[i].type, qc_record_row_get(&record->row, fields[i].column));
    }
}

void qc_hub_rows_start(GString *out)
{
    static const char signature[] = "PGCOPY\n\377\r\n";
    g_string_append_len(out, signature, sizeof signature);
    add_number(out, 0, 8); /* no flags, and no extension */
}

void qc_hub_rows_add(GString *out, QcHubRecord *record)
{
    add_number(out, LINK_COLUMN_COUNT + G_N_ELEMENTS(fields), 2);
    add_cells(out, record);
}

void qc_hub_rows_end(GString *out)
{
    add_number(out, G_MAXUINT16, 2);
}

char *qc_hub_row_difference(QcHubRecord *record, GBytes *const *cells)
{
    g_autoptr(GString) expected = g_string_new(NULL), found = g_string_new(NULL);
    add_cells(expected, record);
    for (gsize i = 0; i < LINK_COLUMN_COUNT + G_N_ELEMENTS(fields); i++) {
        gsize start = found->len;
        if (cells[i])
            add_bytes(found, cells[i]);
        else
            add_number(found, NO_VALUE, 4);
        if (found->len > expected->len ||
            memcmp(found->str + start, expected->str + start, found->len - start) != 0) {
            g_auto(GStrv) names = g_strsplit(qc_hub_row_columns(), ",", -1);
            return g_strdup(names[i]);
        }
    }
    return NULL;
}
