#include "station/import/packing_list.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

#define HEAD "Lot,Part,Qty,Supplier,Date\n"

static QcPackingList *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) contents = g_bytes_new(text, strlen(text));
    return qc_packing_list_parse("f", contents, NULL, error);
}

static void test_forms_of_one_list(void)
{
    const char *texts[] = {
        HEAD "007,P-1,1200,North Glass,2026-04-03",
        HEAD "007,P-1,1.200E+03,North Glass,2026-04-03",
        "Lot No.;Part Number;QTY (pcs);Vendor;Date\r\n007;P-1;1.200,00;North Glass;03.04.2026\r\n",
        "批号，型号，数量，供应商，日期\n００７，P－1，1200个，North "
        "Glass，2026年4月3日\n合计，，1200\n",
        "批号 Lot No.\t型号/Part\t数量(Qty)\t供应商\tDate (MM/DD/YY)\n'007\tP–1\t1 200\tNorth "
        "Glass\t4/3/26",
        "Delivery 12; April, page 1\n\n,,,\n" HEAD
        "\n=\"007\", P-1 ,\"1,200\",North\u00A0 Glass,20260403,\n",
        "sep=|\nItem|Qty|Part No|Batch|Unit|Supplier|Date\n1|1200|P-1|007|PCS|North Glass|3 Apr "
        "2026",
        "Supplier:,North Glass\nLot,Part,Qty,Date\n007,P-1,1200,2026/4/3\nChecked by: operator-1\n",
        HEAD "007,P-1,1200,North Glass,2026-04-03\n" HEAD
             "007,p-1,1200.0,NORTH GLASS,\nTotal,,1200",
        HEAD "007,P-1,1200,North Glass,46115",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(QcPackingList) list = parse(texts[i], &error);
        g_assert_no_error(error);
        g_assert_cmpuint(list->deliveries->len, ==, 1);
        const QcPackingEntry *delivery = list->deliveries->pdata[0];
        g_assert_cmpstr(delivery->lot, ==, "007");
        g_assert_cmpstr(delivery->part, ==, "P-1");
        g_assert_cmpuint(delivery->quantity, ==, 1200);
        g_assert_cmpstr(delivery->supplier, ==, "North Glass");
        g_assert_cmpstr(delivery->date, ==, "2026-04-03");
    }
}

static void test_nothing_doubtful_is_guessed(void)
{
    const char *cases[][2] = {
        { "", "f:1: found no heading row" },
        { HEAD, "f:1: there are no lots" },
        { "Lot,Part,Qty (kpcs),Supplier\n", "f:1: no column is headed as the quantity" },
        { "Lot,Lot No,Part,Qty\n", "columns 1 and 2 are both headed as the lot" },
        { "Lot,Part,Qty\nL1,P,5", "give --supplier" },
        { "Lot,Part,Qty,Unit,Supplier\nL1,P,5,box,S", "f:2: the unit is \"box\"" },
        { "Lot,Part,Supplier,Qty\nL1,P,S,1,200", "f:2: the cells do not line up" },
        { "Lot,Part,Qty,Supplier,Date,Note\nL1,P,1,200,S", "f:2: the cells do not line up" },
        { "Lot;Part;Qty;Supplier\nL1;P;810,000;S", "f:2: quantity \"810,000\" is ambiguous" },
        { HEAD "L1,P,810.000,S", "f:2: quantity \"810.000\" is ambiguous" },
        { HEAD "L1,P,1.200,S\nL2,P,5.00,S", "f:2: quantity \"1.200\" is ambiguous" },
        { HEAD "L1,P,1.2E+04,S", "f:2: quantity \"1.2E+04\" has an exponent" },
        { HEAD "L1,P,1.20E+03,S", "f:2: quantity \"1.20E+03\" has an exponent" },
        { HEAD "L1,P,0,S", "f:2: quantity \"0\" is not a whole number from 1" },
        { HEAD "L1,P,12.5,S", "f:2: quantity \"12.5\" is not a whole number" },
        { HEAD "2.60413E+11,P,5,S", "f:2: lot \"2.60413E+11\" was turned into" },
        { HEAD "#N/A,P,5,S", "f:2: the cell for the lot holds #N/A" },
        { HEAD "L1,P,5,S\nL2", "f:3: the part is missing" },
        { HEAD "L1,P,5,S\nL2 P 5 S", "f:3: the part is missing" },
        { HEAD "L1,P,5,S\n,P,5,S", "f:3: the lot is missing" },
        { HEAD "L1,\"P\n\",5,S\nl1,P,6,S",
          "f:4: lot l1 is also on line 2, with quantity 5, not 6" },
        { HEAD "L1,P,5,S\nL1,P,5,S", "one row of 5 written twice, or add up to 10" },
        { HEAD "L1,P,5,S\nL2,P,6,S\nTotal,,12", "f:4: the total is 12, but the rows above it add" },
        { "Lot,Part,Qty,CTNS,Vendor\nL1,P,810,3,S", "810 may be the quantity of all 3 cartons" },
        { "C/No,Lot,Part,Qty,Vendor\n1-3,L1,P,810,S", "or that of each, which gives 2430" },
        { "Lot,Part,Qty/Ctn,Vendor\nL1,P,810,S", "not a usable number of cartons" },
        { "Lot,Part,Qty/Ctn,Ctns,Qty,Vendor\nL1,P,810,3,810,S", "3 cartons of 810 give 2430" },
        { "Lot,Part,Qty,Backorder,Vendor\nL1,P,1500,690,S",
          "\"Qty\" gives 1500 but \"Backorder\"" },
        { "Lot,Part,Qty,Qty this truck,Vendor\nL1,P,1500,810,S", "\"Qty this truck\" gives 810" },
        { "Batch,Material,Qty,MvT,Vendor\nL1,P,5,101,S\nL1,P,5,102,S", "f:3: movement type 102" },
        { "Ctn,Lot,Part,Qty,Vendor\n1,L,P,5,S\n2,L,P,5,S\n2,,,10",
          "a further carton, or the total" },
        { "Part,Qty,Vendor\nP,5,S", "give --order" },
        { HEAD "L1,P,5,S,03/04/2026", "(mdy); say which with --date-order" },
        { HEAD "L1,P,5,S,13/04/2026\nL2,P,5,S,04/13/2026", "f:3: the date is written in another" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(parse(cases[i][0], &error));
        qc_assert_refused(error, cases[i][1]);
    }
}

/* Each gives one lot of 2430. */
static void test_cartons_and_shipments(void)
{
    const char *texts[] = {
        "Carton No.,Model,Lot No.,Qty\n1,P,L,810\n2,P,L,810\n3,P,L,810",
        "Carton No.,Model,Lot No.,Qty\n1,P,L,1000\n2,,,1000\n3,,,430\nTotal,,,2430",
        "Box,Model,Lot No.,Qty\n1,P,L,1215\n2,P,L,1215\n2,P,L,1215",
        "Model,Lot No.,Qty\nP,L,810\nP,L,810\nP,L,810\nTotal,,2430",
        "Model,Lot No.,Qty\nP,L,1215\nP,L,1215\n,,2430",
        "Line,Model,Lot No.,Qty\n1,P,L,2000\n2,P,L,430",
        "C/NO.,Model,Lot No.,Qty/CTN,CTNS,Total Qty\n1-3,P,L,810,3,2430",
        "C/NO.,Model,Lot No.,PCS/CTN\n1-2,P,L,1000\n3,P,L,430",
        "Model,Lot No.,Qty per box,Boxes\nP,L,810,3",
        "Model,Lot No.,QTY(PCS),QTY(CTNS)\nP,L,810,3\nTOTAL:,,2430,3",
        "Model,Lot No.,Qty,Cartons\nP,L,2430,3\nTotal,,2430,3",
        "箱号,型号,批号,每箱数量,箱数\n1~3,P,L,810,3",
        "Part,Lot,Quantity,Shipped,Backorder\nP,L,3000,2430,570\nQ,M,10,0,10",
        "Part,Lot,Qty Ordered,Qty Shipped,Shipped\nP,L,3000,2430,2026-04-03",
        "Part,Lot,Ordered,Delivered,Qty Rejected\nP,L,3000,2430,7",
        "Teilenummer;Charge;Bestellmenge;Liefermenge\nP;L;3.000;2.430",
        "Sales Order #,Mouser #,Mfr. #,Manufacturer,Order Qty.\nL,9-P,P,Maker,\"2,430\"",
        "PO No.: L\nMfr Part Number,Quantity\nP,2430",
        "Material\tQty in unit of entry\tUnit of Entry\tBatch\nP\t2430\tPC\tL",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) contents = g_bytes_new(texts[i], strlen(texts[i]));
        g_test_message("%s", texts[i]);
        g_autoptr(QcPackingList) list =
            qc_packing_list_parse("f", contents, &(QcImportOptions){ .supplier = "S" }, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(list->deliveries->len, ==, 1);
        const QcPackingEntry *lot = list->deliveries->pdata[0];
        g_assert_cmpstr(lot->lot, ==, "L");
        g_assert_cmpstr(lot->part, ==, "P");
        g_assert_cmpstr(lot->supplier, ==, "S");
        g_assert_cmpuint(lot->quantity, ==, 2430);
    }
}

/* However the cartons of several lots are dealt out, each lot gets its own. */
static void test_any_order_of_cartons_adds_up(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint round = 0; round < 50; round++) {
        guint sizes[3] = { 0 }, total = 0;
        g_autoptr(GString) text = g_string_new("Ctn,Lot,Part,Qty,Supplier\n");
        for (int carton = g_rand_int_range(random, 1, 20); carton > 0; carton--) {
            guint lot = g_rand_int_range(random, 0, 3),
                  count = 405 * g_rand_int_range(random, 1, 3);
            g_string_append_printf(text, "%d,%u,P,%u,S\n", carton, lot, count);
            sizes[lot] += count;
        }
        g_autoptr(QcPackingList) list = parse(text->str, NULL);
        for (guint i = 0; i < list->deliveries->len; i++) {
            const QcPackingEntry *lot = list->deliveries->pdata[i];
            g_assert_cmpuint(lot->quantity, ==, sizes[lot->lot[0] - '0']);
            total += lot->quantity;
        }
        g_assert_cmpuint(total, ==, sizes[0] + sizes[1] + sizes[2]);
    }
}

static void test_column_settles_its_doubtful_values(void)
{
    g_autoptr(QcPackingList) list =
        parse(HEAD "L1,P,2.000,S,03/04/2026\nL2,P,810,S,04/25/2026", NULL);
    const QcPackingEntry *first = list->deliveries->pdata[0];
    g_assert_cmpuint(first->quantity, ==, 2000);
    g_assert_cmpstr(first->date, ==, "2026-03-04");
    g_assert_cmpstr(list->notes->pdata[0], ==, "Dates are read in the order that line 3 shows.");
}

static void test_curly_apostrophe_names_the_same_supplier(void)
{
    g_autoptr(QcPackingList) list = parse(HEAD "L1,P,5,L’Écran", NULL);
    g_assert_cmpstr(((QcPackingEntry *)list->deliveries->pdata[0])->supplier, ==, "L'Écran");
}

static void test_row_limit_is_exact(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(HEAD);
    for (guint i = 0; i < QC_PACKING_LIMIT_LOTS; i++)
        g_string_append_printf(text, "L%u,P,5,S\n", i);
    g_autoptr(QcPackingList) list = parse(text->str, NULL);
    g_assert_cmpuint(list->deliveries->len, ==, QC_PACKING_LIMIT_LOTS);
    g_assert_null(parse(g_string_append(text, "X,P,5,S")->str, &error));
    qc_assert_refused(error, "f:10002: the list is past the limit of 10000 rows");
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/packing-list/forms", test_forms_of_one_list);
    g_test_add_func("/packing-list/refused", test_nothing_doubtful_is_guessed);
    g_test_add_func("/packing-list/cartons", test_cartons_and_shipments);
    g_test_add_func("/packing-list/any-order", test_any_order_of_cartons_adds_up);
    g_test_add_func("/packing-list/column", test_column_settles_its_doubtful_values);
    g_test_add_func("/packing-list/apostrophe", test_curly_apostrophe_names_the_same_supplier);
    g_test_add_func("/packing-list/limit", test_row_limit_is_exact);
    return g_test_run();
}
