#include "station/receiving/scan.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

#define GS "\035"
#define RS "\036"
#define EOT "\004"
#define ECIA "[)>" RS "06" GS
#define GTIN "0109521234543213"

static QcScan *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_test_message("%s", text);
    QcScan *scan = qc_scan_parse(text, &error);
    g_assert_no_error(error);
    return scan;
}

/* Every way in which a scanner sends the separators gives the same fields and the same box. */
static void test_separators_in_every_form(void)
{
    static const char *const ways[][3] = {
        { GS, RS, EOT },
        { GS, "", "" },
        { "␝", "␞", "␄" },
        { "↔", "▲", "♦" },
        { "]", "^", "d" },
        { "]", "6", "d" },
        { "^]", "^^", "^D" },
        { "/", "", "" },
        { "~", "~", "" },
        { "<GS>", "<RS>", "<EOT>" },
        { "|", "|", "" },
        { "\uF70B", "\uF70C", "" },
        { "\033[19~", "\033[20~", "" },
    };
    g_autofree char *box = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(ways); i++) {
        g_autofree char *fields =
            g_strjoin(ways[i][0], "06", "P9-ND", "1PUT-0206-P05", "K", "1K77", "9D2611", "10DN/T",
                      "13Q2/3", "1TA2611", "Q00810", NULL);
        g_autofree char *text =
            g_strconcat(i % 2 ? "*" : "", "[)>", ways[i][1], fields, ways[i][1], ways[i][2], NULL);
        g_autoptr(QcScan) scan = parse(text);
        g_assert_cmpint(scan->format, ==, QC_SCAN_ECIA);
        g_assert_cmpstr(scan->fields[QC_SCAN_PART], ==, "UT-0206-P05");
        g_assert_cmpstr(scan->fields[QC_SCAN_LOT], ==, "A2611");
        g_assert_cmpstr(scan->fields[QC_SCAN_DATE_CODE], ==, "2611");
        g_assert_cmpstr(qc_scan_order(scan), ==, "77");
        g_assert_cmpuint(scan->quantity, ==, 810);
        box = box ? box : g_strdup(scan->box);
        g_assert_cmpstr(scan->box, ==, box);
    }
}

static void test_formats(void)
{
    static const struct {
        const char *text;
        QcScanFormat format;
        const char *part, *lot;
        guint quantity;
        const char *order;
    } cases[] = {
        { ">[)>06" GS "K45" GS "14K001" GS "1PM-1" GS "Q5" GS "1TN/T", QC_SCAN_ECIA, "M-1", NULL, 5,
          "45" },
        { "]d1" ECIA "PM-1" GS "Q5" GS "1TL", QC_SCAN_ECIA, "M-1", "L", 5 },
        { "［）＞" RS "０６" GS "１ＰＭ－１" GS "Ｑ５", QC_SCAN_ECIA, "M-1", NULL, 5 },
        { "1PM-1" GS "Q5", QC_SCAN_ECIA, "M-1", NULL, 5 },
        { "{pbn:PICK1,on:SO1,pc:C9,pm:M,1,qty:300,mc:,cc:1}", QC_SCAN_LCSC, "M,1", NULL, 300,
          "SO1" },
        { "*{ on: SO1, pm: M-1 , qty: 3, wc:null}", QC_SCAN_LCSC, "M-1", NULL, 3, "SO1" },
        { "QTY:20 PN:T-1 PO:19/1 CPO:P7 MFR:A B MPN:M-1 RoHS https://example.invalid/T-1",
          QC_SCAN_TME, "M-1", NULL, 20, "P7" },
        { "PT-1 1PMPNM-1 Q20 K19/1", QC_SCAN_TME, "M-1", NULL, 20, "19/1" },
        { "]d2" GTIN "10G2611" GS "30810", QC_SCAN_GS1, "09521234543213", "G2611", 810 },
        { GTIN "1126040037810]10G2611", QC_SCAN_GS1, "09521234543213", "G2611", 810 },
        { "(01)09521234543213 (10)G3012 (240)M-1(400)P7", QC_SCAN_GS1, "M-1", "G3012", 0, "P7" },
        { "]C1" GTIN "310300125010G2611", QC_SCAN_GS1, "09521234543213", "G2611" },
        { "1TB1", QC_SCAN_PLAIN, NULL, "B1" },
        { "]C0Q810", QC_SCAN_PLAIN, NULL, NULL, 810 },
        { "1PM−1", QC_SCAN_PLAIN, "M-1" },
        { "0100000000000001", QC_SCAN_PLAIN, NULL, "0100000000000001" },
        { "Q1-2026", QC_SCAN_PLAIN, NULL, "Q1-2026" },
        { "Größe 1", QC_SCAN_PLAIN, NULL, "Größe 1" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QcScan) scan = parse(cases[i].text);
        g_autofree const char **numbers = qc_scan_part_numbers(scan);
        g_assert_cmpint(scan->format, ==, cases[i].format);
        g_assert_cmpstr(numbers[0], ==, cases[i].part);
        g_assert_cmpstr(scan->fields[QC_SCAN_LOT], ==, cases[i].lot);
        g_assert_cmpuint(scan->quantity, ==, cases[i].quantity);
        g_assert_cmpstr(qc_scan_order(scan), ==, cases[i].order);
    }
}

static void test_refusals_give_the_remedy(void)
{
    const char *cases[][2] = {
        { "[)>061PM-1Q3011K07", "send the GS separator" },
        { "[)>" RS "061PM-1Q3011K07" RS EOT, "send the GS separator" },
        { "[)>030060291PM-1029Q30", "send the GS separator" },
        { "[)>06/1PM-1/B/Q30", "\"1PM-1/B\"" },
        { "]d2" GTIN "10G261130810", "send the GS separator" },
        { GTIN "3081010G2611", "send the GS separator" },
        { GTIN "10G2611/30810", "send the GS separator" },
        { "QTY:20PN:T-1MPN:M-1", "its spaces are lost" },
        { "{pbn:PICK1,pm:M-1,qty:30", "end is lost" },
        { "ü=:" RS "06" GS "1PUTß0206ßP05", "keyboard layouts" },
        { "ü=:061PM", "keyboard layouts" },
        { "8(>06" GS "1PM/1", "keyboard layouts" },
        { "ÜpbnÖPICK1,pmÖM,qtzÖ3*", "keyboard layouts" },
        { "+d2" GTIN, "keyboard layouts" },
        { "1PUTß0206ßP05", "keyboard layouts" },
        { "【）》06" GS "1PM", "input method" },
        { ECIA "1pm-1" GS "q5", "Caps Lock" },
        { ECIA "Q5" GS "Q6", "both \"5\" and \"6\"" },
        { ECIA "Q0", "not a whole number" },
        { ECIA "Q1.5", "not a whole number" },
        { "6-P05" GS "Q5", "no known format" },
        { " ", "empty" },
        { "\xFF", "UTF-8" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_test_message("case %zu", i);
        g_assert_null(qc_scan_parse(cases[i][0], &error));
        qc_assert_refused(error, cases[i][1]);
    }
}

static void test_boxes_are_told_apart(void)
{
    g_autoptr(QcScan) first = parse(ECIA "1TL" GS "Q5" GS "13Q1/2");
    g_autoptr(QcScan) second = parse(ECIA "1TL" GS "Q5" GS "13Q2/2");
    g_autoptr(QcScan) numbered = parse(ECIA "1TL" GS "Q5" GS "3SB7");
    g_autoptr(QcScan) reprinted = parse(ECIA "3SB7" GS "Q5" GS "1TL" GS "6D20260403");
    g_assert_cmpstr(first->box, !=, second->box);
    g_assert_cmpstr(numbered->box, ==, reprinted->box);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/scan/separators", test_separators_in_every_form);
    g_test_add_func("/scan/formats", test_formats);
    g_test_add_func("/scan/refusals", test_refusals_give_the_remedy);
    g_test_add_func("/scan/boxes", test_boxes_are_told_apart);
    return g_test_run();
}
