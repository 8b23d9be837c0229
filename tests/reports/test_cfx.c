/* Splitting CFX envelopes, and reading the answer to a ValidateUnitsRequest. */
#include <string.h>

#include "reports/formats/cfx_station.h"
#include "reports/formats/cfx_validation.h"

#define RESPONSE "CFX.InformationSystem.UnitValidation.ValidateUnitsResponse"
#define SUCCESS "'Result':{'Result':'Success'},"
#define PASSED "{'UniqueIdentifier':'S1','Result':'Passed','FailureCode':0}"
#define FAILED "{'UniqueIdentifier':'S1','Result':'Failed','FailureCode':7,'Message':'scrapped'}"
#define UNSET "{'UniqueIdentifier':null,'Result':'Passed','FailureCode':0}"
#define YES SUCCESS "'PrimaryResult':" PASSED

static GBytes *answer(const char *name, const char *request_id, const char *body)
{
    char *text = g_strdup_printf("{'MessageName':'%s','RequestID':'%s','MessageBody':{%s}}", name,
                                 request_id, body);
    return g_bytes_new_take(g_strdelimit(text, "'", '"'), strlen(text));
}

static void expect(GBytes *taken, gboolean gzipped, QcCfxVerdict verdict, const char *pattern)
{
    g_autoptr(GBytes) body = taken;
    g_autofree char *words = NULL;
    g_assert_cmpint(qc_cfx_read_validation(body, gzipped, "ab-1", "S1", &words), ==, verdict);
    g_assert_true(pattern ? g_pattern_match_simple(pattern, words) : !words);
}

static void test_only_a_clear_yes_is_a_yes(void)
{
    static const struct {
        const char *body;
        QcCfxVerdict verdict;
        const char *words;
    } cases[] = {
        { YES, QC_CFX_ALLOWED },
        { YES ",'ValidationResults':[]", QC_CFX_ALLOWED },
        { SUCCESS "'PrimaryResult':" UNSET ",'ValidationResults':[" PASSED "]", QC_CFX_ALLOWED },
        { SUCCESS "'PrimaryResult':" FAILED, QC_CFX_REFUSED, "scrapped (failure code 7)" },
        { YES ",'ValidationResults':[" PASSED "," FAILED "]", QC_CFX_REFUSED, "scrapped*" },
        { YES ",'Results':[" FAILED "]", QC_CFX_REFUSED, "scrapped*" },
        { "'Result':{'Message':'held'},'PrimaryResult':{'Result':'Failed'}", QC_CFX_REFUSED,
          "held" },
        { SUCCESS "'PrimaryResult':{'Result':'Failed'}", QC_CFX_REFUSED },
        { SUCCESS "'PrimaryResult':" UNSET ",'ValidationResults':[]", QC_CFX_UNCLEAR, "*clearly*" },
        { SUCCESS "'PrimaryResult':null", QC_CFX_UNCLEAR, "*clearly*" },
        { SUCCESS "'PrimaryResult':{'UniqueIdentifier':'S1'}", QC_CFX_UNCLEAR, "*" },
        { SUCCESS "'PrimaryResult':{'UniqueIdentifier':'S2','Result':'Passed'}", QC_CFX_UNCLEAR,
          "*" },
        { SUCCESS "'PrimaryResult':{'UniqueIdentifier':'S1\\u0000x','Result':'Passed'}",
          QC_CFX_UNCLEAR, "*" },
        { YES ",'ValidationResults':[{'Result':'Skipped'}]", QC_CFX_UNCLEAR, "*" },
        { YES ",'ValidationResults':[{'Result':'Passed','FailureCode':3}]", QC_CFX_UNCLEAR, "*" },
        { YES ",'ValidationResults':[1]", QC_CFX_UNCLEAR, "*" },
        { YES ",'ValidationResults':" FAILED, QC_CFX_UNCLEAR, "*" },
        { "'Result':{'Result':'Failed','Message':'no database'},'PrimaryResult':" PASSED,
          QC_CFX_UNCLEAR, "*Failed. no database" },
        { SUCCESS "'PrimaryResult':" FAILED ",'PrimaryResult':" PASSED, QC_CFX_UNCLEAR, "*" },
        { "'PrimaryResult':" PASSED, QC_CFX_UNCLEAR, "*" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].body);
        expect(answer(RESPONSE, "AB-1", cases[i].body), FALSE, cases[i].verdict, cases[i].words);
    }
    expect(answer(RESPONSE, "ab-2", YES), FALSE, QC_CFX_OTHER_REQUEST, NULL);
    expect(answer("CFX.NotSupportedResponse", "ab-1", YES), FALSE, QC_CFX_UNCLEAR,
           "*NotSupported*");
    expect(answer(RESPONSE, "ab-1", YES), TRUE, QC_CFX_UNCLEAR, "*no CFX message*");
    expect(g_bytes_new(NULL, 0), TRUE, QC_CFX_UNCLEAR, "*no CFX message*");
}

static void test_an_envelope_splits_whatever_its_text_holds(void)
{
    const char *awkward = "a\n,\"MessageBody\":[\\]";
    g_autoptr(GBytes) request = qc_cfx_validation_request(awkward, "MES", "id", awkward);
    g_autoptr(GArray) envelopes = qc_cfx_split(request);
    g_assert_cmpuint(envelopes->len, ==, 1);
    const QcCfxEnvelope *envelope = &g_array_index(envelopes, QcCfxEnvelope, 0);
    g_assert_cmpstr(envelope->header.source, ==, awkward);
    g_assert_cmpstr(envelope->header.target, ==, "MES");
    g_assert_cmpuint(envelope->size + 1, ==, g_bytes_get_size(request));
    for (gsize size = 0; size <= envelope->size; size++) {
        g_autoptr(GBytes) part = g_bytes_new_from_bytes(request, 0, size);
        g_assert_null(qc_cfx_split(part));
    }
}

static void test_durations_read_as_time_spans(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    QcJson json = { .out = text };
    qc_json_begin_array(&json, NULL);
    qc_cfx_write_duration(&json, NULL, 85500 * G_TIME_SPAN_MILLISECOND);
    qc_cfx_write_duration(&json, NULL, 51 * G_TIME_SPAN_HOUR);
    qc_cfx_write_duration(&json, NULL, -G_TIME_SPAN_HOUR);
    g_assert_cmpstr(text->str, ==, "[\"00:01:25.500\",\"2.03:00:00\",\"00:00:00\"");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cfx/validation", test_only_a_clear_yes_is_a_yes);
    g_test_add_func("/cfx/split", test_an_envelope_splits_whatever_its_text_holds);
    g_test_add_func("/cfx/durations", test_durations_read_as_time_spans);
    return g_test_run();
}
