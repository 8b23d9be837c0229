#include "common/json_reader.h"

#include <string.h>

#define DEEPEST 32

/* Documents also arrive by merging, and the parser recurses without limit. It takes comments and
 * single quotes too, which JSON lacks and which could hide brackets from this count. Given several
 * values, it leaks all but one. */
static gboolean is_one_shallow_value(const char *text)
{
    int depth = 0;
    gboolean quoted = FALSE;
    for (const char *at = text; *at && depth >= 0 && depth <= DEEPEST; at++) {
        if (*at == '"')
            quoted = !quoted;
        else if (quoted)
            at += at[0] == '\\' && at[1];
        else if (*at == '\'' || *at == '/' || *at == '#')
            return FALSE;
        else
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (depth == 0 && !g_ascii_isspace(*at))
            return *at == '}' && !at[1 + strspn(at + 1, " \t\r\n")];
    }
    return FALSE;
}

static JsonNode *parse_object(const char *text)
{
    g_autoptr(JsonNode) root = is_one_shallow_value(text) ? json_from_string(text, NULL) : NULL;
    return root && JSON_NODE_HOLDS_OBJECT(root) ? g_steal_pointer(&root) : NULL;
}

JsonObject *qc_json_parse_object(const char *text)
{
    g_autoptr(JsonNode) root = parse_object(text);
    return root ? json_node_dup_object(root) : NULL;
}

/* How many members the text gives, or -1 if it has a bad escape. */
static int count_written_members(const char *text)
{
    int count = 0;
    gboolean quoted = FALSE;
    for (const char *at = text; *at; at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (quoted && *at == '\\') {
            if (!strchr("\"\\/bfnrtu", *++at) || g_str_has_prefix(at, "u0000"))
                return -1;
        } else if (!quoted) {
            count += *at == ':';
        }
    }
    return count;
}

static void count_members(JsonNode *node, int *count)
{
    g_autoptr(GList) children = NULL;
    if (JSON_NODE_HOLDS_ARRAY(node))
        children = json_array_get_elements(json_node_get_array(node));
    if (JSON_NODE_HOLDS_OBJECT(node)) {
        children = json_object_get_values(json_node_get_object(node));
        *count += (int)json_object_get_size(json_node_get_object(node));
    }
    for (GList *child = children; child; child = child->next)
        count_members(child->data, count);
}

JsonObject *qc_json_parse_exact(const char *text)
{
    g_autoptr(JsonNode) root = parse_object(text);
    int count = 0;
    if (root)
        count_members(root, &count);
    return root && count == count_written_members(text) ? json_node_dup_object(root) : NULL;
}

static JsonNode *member(JsonObject *object, const char *key, GType type)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    return node && json_node_get_value_type(node) == type ? node : NULL;
}

const char *qc_json_get_text(JsonObject *object, const char *key, const char *fallback)
{
    JsonNode *node = member(object, key, G_TYPE_STRING);
    return node ? json_node_get_string(node) : fallback;
}

double qc_json_node_number(JsonNode *node, double fallback)
{
    gboolean is_number =
        node && JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) != G_TYPE_STRING;
    return is_number ? json_node_get_double(node) : fallback;
}

double qc_json_get_number(JsonObject *object, const char *key, double fallback)
{
    return qc_json_node_number(object ? json_object_get_member(object, key) : NULL, fallback);
}

guint qc_json_get_choice(JsonObject *object, const char *key, const char *const *names)
{
    guint index = 0;
    while (names[index] && g_strcmp0(names[index], qc_json_get_text(object, key, NULL)) != 0)
        index++;
    return index;
}

JsonObject *qc_json_get_object(JsonObject *object, const char *key)
{
    JsonNode *node = member(object, key, JSON_TYPE_OBJECT);
    return node ? json_node_get_object(node) : NULL;
}

GList *qc_json_get_elements(JsonObject *object, const char *key)
{
    JsonNode *node = member(object, key, JSON_TYPE_ARRAY);
    return node ? json_array_get_elements(json_node_get_array(node)) : NULL;
}

GStrv qc_json_get_texts(JsonObject *object, const char *key)
{
    g_autoptr(GStrvBuilder) texts = g_strv_builder_new();
    g_autoptr(GList) elements = qc_json_get_elements(object, key);
    for (GList *each = elements; each; each = each->next)
        if (json_node_get_value_type(each->data) == G_TYPE_STRING)
            g_strv_builder_add(texts, json_node_get_string(each->data));
    return g_strv_builder_end(texts);
}
