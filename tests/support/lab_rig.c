#include "tests/support/lab_rig.h"

#define TCP "tcp://127.0.0.1:502"

const QcTestLab qc_test_labs[] = {
    { "2450", NULL, FALSE, TCP },         { "2400", NULL, FALSE, "/dev/ttyS" },
    { "B2901", NULL, FALSE, TCP },        { "B2902", NULL, TRUE, TCP },
    { "E36312A", "34461A", TRUE, TCP },   { "DP832", "DM3058", TRUE, "/dev/usbtmc" },
    { "SPD3303X", "SDM3055", TRUE, TCP }, { "HMC8043", "DMM6500", TRUE, TCP },
    { "HMP4040", "34461A", TRUE, TCP },   { "NGE103B", "34461A", TRUE, TCP },
    { "2450", "DMM6500", FALSE, TCP },    { NULL },
};

const char *const qc_test_bare_modules[QC_TEST_BARE_MODULES] = {
    "UT-0206-P05",          "12864-03-KSWG30P096-A", "N096-2864KLPG01-H30",
    "OED130-12864W003-C16", "HG-7240HW04216P01",
};

static void add_section(GString *text, const char *section, const QcTestLab *lab, guint number,
                        const char *model, guint channel)
{
    g_string_append_printf(text, "[%s]\naddress = %s%u\nmodel = %s\nchannel = %u\nbaud = 57600\n",
                           section, lab->address, number, model, channel);
}

char *qc_test_lab_station(const QcTestLab *lab, const char *extra)
{
    GString *text = g_string_new(QC_TEST_LAB_HEAD "[pins]\nlid = BDBUS3\n");
    if (lab->meter && lab->one_supply)
        g_string_append(text, "vbat_on = BCBUS1\nvcc_on = BCBUS2\n");
    add_section(text, "supply vdd", lab, 0, lab->supply, 1);
    add_section(text, "supply panel", lab, !lab->one_supply, lab->supply, 1 + lab->one_supply);
    add_section(text, "meter pump", lab, 2, lab->meter ?: "34461A", 1);
    if (lab->meter) {
        add_section(text, "meter vdd", lab, 3, lab->meter, 1);
        add_section(text, "meter panel", lab, 4, lab->meter, 1);
    }
    return g_string_free(g_string_append(text, extra), FALSE);
}
