#include "reports/formats/cfx_validation.h"

#include <glib/gi18n.h>
#include <string.h>

#include "common/json_reader.h"

#define TOPIC "CFX.InformationSystem.UnitValidation."
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

GBytes *qc_cfx_validation_request(const char *source, const char *target, const char *request_id,
                                  const char *serial)
{
    QcJson json = { .out = g_string_new(NULL) };
    QcCfxHeader header = qc_cfx_header_now(TOPIC "ValidateUnitsRequest", request_id, source);
    header.target = target;
    header.request_id = request_id;
    qc_cfx_begin_envelope(&json, &header);
    qc_json_begin_array(&json, "Validations");
    qc_json_string(&json, NULL, "UnitRouteValidation");
    qc_json_string(&json, NULL, "UnitStatusValidation");
    qc_json_end_array(&json);
    qc_json_string(&json, "PrimaryIdentifier", serial);
    qc_json_begin_array(&json, "Units");
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "UnitIdentifier", serial);
    qc_json_int(&json, "PositionNumber", 1);
    qc_json_end_object(&json);
    qc_json_end_array(&json);
    qc_cfx_end_envelope(&json);
    return g_string_free_to_bytes(json.out);
}

/* NULL if @body is damaged, too large or no text. */
static char *unpack(GBytes *body, gboolean gzipped)
{
    g_autoptr(GInputStream) packed = g_memory_input_stream_new_from_bytes(body);
    g_autoptr(GZlibDecompressor) gunzip =
        gzipped ? g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP) : NULL;
    g_autoptr(GInputStream) plain =
        gzipped ? g_converter_input_stream_new(packed, G_CONVERTER(gunzip)) : g_object_ref(packed);
    g_autofree char *text = g_malloc(QC_CFX_LARGEST_ANSWER + 1);
    gsize size = 0;
    if (!g_input_stream_read_all(plain, text, QC_CFX_LARGEST_ANSWER + 1, &size, NULL, NULL) ||
        size > QC_CFX_LARGEST_ANSWER || !g_utf8_validate_len(text, size, NULL))
        return NULL;
    text[size] = '\0';
    return g_steal_pointer(&text);
}

typedef struct {
    const char *serial;
    gboolean passed, doubted, failed;
    const char *message; /* of a verdict that failed */
    double code;
} Tally;

/* The SDK sends a verdict that nobody has set as Passed, with no identifier. */
static void count_verdict(Tally *tally, JsonNode *node)
{
    if (!node || JSON_NODE_HOLDS_NULL(node))
        return;
    JsonObject *verdict = JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
    const char *result = qc_json_get_text(verdict, "Result", "");
    double code = qc_json_get_number(verdict, "FailureCode", 0);
    if (g_str_equal(result, "Failed")) {
        tally->failed = TRUE;
        tally->code = code != 0 ? code : tally->code;
        if (!tally->message || !*tally->message)
            tally->message = qc_json_get_text(verdict, "Message", NULL);
    } else if (!g_str_equal(result, "Passed") || code != 0) {
        tally->doubted = TRUE;
    } else if (g_strcmp0(qc_json_get_text(verdict, "UniqueIdentifier", NULL), tally->serial) == 0) {
        tally->passed = TRUE;
    }
}

static void count_list(Tally *tally, JsonNode *list)
{
    if (!list || !JSON_NODE_HOLDS_ARRAY(list)) {
        tally->doubted |= list && !JSON_NODE_HOLDS_NULL(list);
        return;
    }
    JsonArray *verdicts = json_node_get_array(list);
    for (guint i = 0; i < json_array_get_length(verdicts); i++)
        count_verdict(tally, json_array_get_element(verdicts, i));
}

static char *word_refusal(const Tally *tally, const char *of_request)
{
    const char *message = tally->message && *tally->message ? tally->message : of_request;
    if (tally->code == 0)
        return *message ? g_strdup(message) : NULL;
    return g_strdup_printf(_("%s (failure code %.0f)"), message, tally->code);
}

/* A refused unit still has a request that succeeded. */
static QcCfxVerdict judge(JsonObject *body, const char *serial, char **words)
{
    Tally tally = { serial };
    count_verdict(&tally, json_object_get_member(body, "PrimaryResult"));
    count_list(&tally, json_object_get_member(body, "ValidationResults"));
    count_list(&tally, json_object_get_member(body, "Results")); /* its name in early SDKs */
    JsonObject *request = qc_json_get_object(body, "Result");
    const char *result = qc_json_get_text(request, "Result", "?");
    const char *message = qc_json_get_text(request, "Message", "");
    if (tally.failed) {
        *words = word_refusal(&tally, message);
        return QC_CFX_REFUSED;
    }
    if (!g_str_equal(result, "Success"))
        *words = g_strdup_printf(_("the request ended as %s. %s"), result, message);
    else if (tally.doubted || !tally.passed)
        *words = g_strdup(_("the answer does not clearly pass this serial"));
    return *words ? QC_CFX_UNCLEAR : QC_CFX_ALLOWED;
}

QcCfxVerdict qc_cfx_read_validation(GBytes *body, gboolean gzipped, const char *request_id,
                                    const char *serial, char **words)
{
    *words = NULL;
    g_autofree char *text = unpack(body, gzipped);
    gsize mark = text && g_str_has_prefix(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
    g_autoptr(JsonObject) envelope = text ? qc_json_parse_exact(text + mark) : NULL;
    JsonObject *message = qc_json_get_object(envelope, "MessageBody");
    if (!message) {
        *words = g_strdup(_("the answer is no CFX message of at most 256 kB"));
        return QC_CFX_UNCLEAR;
    }
    if (g_ascii_strcasecmp(qc_json_get_text(envelope, "RequestID", ""), request_id) != 0)
        return QC_CFX_OTHER_REQUEST;
    /* A peer with no handler answers NotSupportedResponse, and calls that a success too. */
    const char *name = qc_json_get_text(envelope, "MessageName", "?");
    if (g_str_equal(name, TOPIC "ValidateUnitsResponse"))
        return judge(message, serial, words);
    *words = g_strdup_printf(_("the MES does not validate units: it answered %s"), name);
    return QC_CFX_UNCLEAR;
}
