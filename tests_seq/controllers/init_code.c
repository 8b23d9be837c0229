#include "tests_seq/controllers/init_code.h"

#include "common/text.h"
#include "tests_seq/controllers/init_tokens.h"

#include <glib/gi18n.h>
#include <string.h>

/* By their names: calls that send no command, and calls that send their arguments as commands. */
#define IDLE_CALL                                                                                  \
    "delay|wait|sleep|dly|gpio|pin|digital|reset$|^res$|rst|clear|cls|fill|transfer|transmission|" \
    "list|sizeof|_end$|_start$|_stop$|begin|print"
#define DATA_CALL "dat(?!.*(?:cmd|com))|_d$"
#define COMMAND_CALL "cmd|com|writ|wr|send|ins|reg|tx|spi|i2c|out|^u8x8_c?a*$"
#define HELPER_CALL "^(?:[a-z0-9]+_)?set"

typedef struct {
    QcCodeByte byte;
    guint call;  /* from 1; 0 outside any */
    guint place; /* among its call's bytes */
} Item;

typedef struct {
    QcTokens source;
    const QcToken *at;
    GArray *items;
    guint calls, escapes;
} Parser;

static gboolean is(const QcToken *token, const char *signs)
{
    return token->text[0] && !token->text[1] && strchr(signs, token->text[0]);
}

static gboolean is_like(const QcToken *token, const char *pattern)
{
    return g_regex_match_simple(pattern, token->text, G_REGEX_CASELESS, 0);
}

static gboolean refuse_word(const Parser *parser, GError **error)
{
    g_autofree char *shown = qc_text_excerpt(parser->at->text);
    if (parser->source.decimal)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("\"%s\" is neither a number nor a known name: put its value in its place"),
                       shown);
    return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a byte of two hexadecimal digits"),
                   shown);
}

/* Terms joined by |, + and -, taken from left to right. */
static gboolean read_byte(Parser *parser, guint call, guint place, GError **error)
{
    Item item = { .byte.line = parser->at->line, .call = call, .place = place };
    int value = 0;
    parser->escapes += parser->at->text[0] == '\\';
    for (char sign = '|';; sign = parser->at++->text[0]) {
        int term = qc_init_tokens_value(&parser->source, parser->at->text);
        if (term < 0)
            return refuse_word(parser, error);
        value = sign == '|' ? value | term : sign == '+' ? value + term : value - term;
        if (!is(++parser->at, parser->source.decimal ? "|+-" : "|+"))
            break;
    }
    if (value < 0 || value > 0xFF) {
        parser->at--;
        return qc_fail(error, QC_ERROR_INPUT, _("%d is no byte"), value);
    }
    item.byte.value = (guint8)value;
    g_array_append_val(parser->items, item);
    return TRUE;
}

/* The token after the bracket that closes the call, or the end. */
static const QcToken *end_of_call(const QcToken *name)
{
    const QcToken *token = name + 2;
    for (int depth = 1; depth > 0 && token->text[0]; token++)
        depth += is(token, "(") - is(token, ")");
    return token;
}

/* A device's handle, a flag such as OLED_CMD, or the variable that runs through a list. */
static gboolean is_no_byte(const Parser *parser, const QcToken *name)
{
    const QcToken *token = parser->at;
    gpointer number = NULL;
    if (is_like(token, "(?:^|_)(?:cmd|command)$") && (token != name + 2 || is(token + 1, ",")))
        return TRUE;
    if (g_hash_table_lookup_extended(parser->source.defines, token->text, NULL, &number))
        return number == NULL;
    gboolean first = token == name + 2 || is(token - 1, "&");
    return first && is(token + 1, ",") && is_like(token, "^[a-z_]") &&
           qc_init_tokens_value(&parser->source, token->text) < 0;
}

static gboolean sends_data(const QcToken *name, const QcToken *end)
{
    gboolean data = is_like(name, DATA_CALL);
    for (const QcToken *token = name + 2; token < end; token++)
        data |= is_like(token, "(?:^|_)data?$");
    return data;
}

static gboolean read_call(Parser *parser, GError **error)
{
    const QcToken *name = parser->at, *end = end_of_call(name);
    if (end <= name + 3 || (is_like(name, IDLE_CALL) && !is_like(name, "_pins|com_?pin|charge"))) {
        parser->at = end;
        return TRUE;
    }
    g_autofree char *shown = qc_text_excerpt(name->text);
    if (sends_data(name, end))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("%s() writes pixels: leave it out, since the station clears the RAM"),
                       shown);
    if (!is_like(name, COMMAND_CALL) || is_like(name, HELPER_CALL))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("%s() hides its command: put the bytes that it sends in its place"),
                       shown);
    guint call = ++parser->calls, place = 0;
    for (parser->at += 2; parser->at < end;) {
        if (is(parser->at, ",()[]&\"'") || is_no_byte(parser, name))
            parser->at++;
        else if (!read_byte(parser, call, place++, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_all(Parser *parser, GError **error)
{
    while (parser->at->text[0]) {
        const QcToken *token = parser->at;
        if (is(token, ",;:{}[]()\"'\\"))
            parser->at++;
        else if (is(token + 1, "(") && token[1].line == token->line &&
                         is_like(token, "^[a-z_]\\w\\w")
                     ? !read_call(parser, error)
                     : !read_byte(parser, 0, 0, error))
            return FALSE;
        if (parser->items->len > 4 * QC_MOST_INIT_BYTES)
            break;
    }
    return TRUE;
}

/* In write(0x3C, 0x00, 0xAE) only one argument is the byte: the one that changes from call to call.
 * Returns its place, or -1 if every argument is a byte. */
static int find_varying_place(const Parser *parser)
{
    const Item *items = (const Item *)parser->items->data;
    guint count = parser->items->len;
    guint width = parser->calls >= 3 ? count / parser->calls : 0;
    int varying = -1;
    if (width < 2 || width * parser->calls != count)
        return -1;
    for (guint i = 0; i < count; i++) {
        gboolean differs = items[i].byte.value != items[i % width].byte.value;
        if (!items[i].call || items[i].place != i % width ||
            (differs && varying >= 0 && (guint)varying != i % width))
            return -1;
        varying = differs ? (int)(i % width) : varying;
    }
    return varying;
}

/* CircuitPython: each command is followed by a count, its arguments and, if the count has bit 7
 * set, a delay. Leaves @bytes alone unless all of it has that form. */
static void drop_counts(GArray *bytes)
{
    const QcCodeByte *all = (const QcCodeByte *)bytes->data;
    g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(QcCodeByte));
    for (guint at = 0; at < bytes->len;) {
        guint count = at + 1 < bytes->len ? all[at + 1].value : 0xFF;
        guint arguments = count & 0x7F, next = at + 2 + arguments + count / 0x80;
        if (arguments > 7 || next > bytes->len)
            return;
        g_array_append_vals(kept, all + at, 1);
        g_array_append_vals(kept, all + at + 2, arguments);
        at = next;
    }
    g_array_append_vals(g_array_set_size(bytes, 0), kept->data, kept->len);
}

static GArray *gather(const Parser *parser)
{
    GArray *bytes = g_array_new(FALSE, FALSE, sizeof(QcCodeByte));
    int place = find_varying_place(parser);
    for (guint i = 0; i < parser->items->len; i++) {
        const Item *item = &g_array_index(parser->items, Item, i);
        if (place < 0 || item->place == (guint)place)
            g_array_append_val(bytes, item->byte);
    }
    if (parser->escapes == bytes->len && bytes->len > 8)
        drop_counts(bytes);
    return bytes;
}

GArray *qc_init_code_read(const char *text, guint *line, GError **error)
{
    g_auto(QcTokens) source = { 0 };
    if (!qc_init_tokens_read(&source, text, line, error))
        return NULL;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    Parser parser = { source, (const QcToken *)source.tokens->data, items };
    if (!read_all(&parser, error)) {
        *line = parser.at->line;
        return NULL;
    }
    g_autoptr(GArray) bytes = gather(&parser);
    if (bytes->len > 0 && bytes->len <= QC_MOST_INIT_BYTES && !parser.at->text[0])
        return g_steal_pointer(&bytes);
    qc_fail(error, QC_ERROR_INPUT, _("the list must have 1 to %d bytes"), QC_MOST_INIT_BYTES);
    return NULL;
}
