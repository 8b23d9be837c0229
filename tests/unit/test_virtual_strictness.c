/* Each check of the virtual bench fires. Every case takes a well-treated module to some stage, sees
 * that the bench is content, and then does one thing wrong. */
#include "tests/support/raw_host.h"

#include <stdlib.h>
#include <string.h>

#define KEFEIYAN "12864-03-KSWG30P096-A"
#define N096 "N096-2864KLPG01-H30"
#define UT "UT-0206-P05"
#define OED "OED130-12864W003-C16"
#define HG "HG-7240HW04216P01"

typedef enum { OFF, LOGIC_UP, PANEL_UP, LIT } Stage;

typedef struct {
    const char *complaint; /* a pattern for "kind: text" */
    Stage stage;
    /* Words with spaces between them:
     *   +vdd -bus       a switch on or off          20ms   a wait
     *   vcc=12          a set-point                 c:AE8D10, d:00   commands or data
     *   a:8200FF, b:..  MPSSE bytes, on their own   i40:0C7FFF       a write on the fixture's I2C
     *   flood, uart, remove */
    const char *script;
    QcBusKind bus;
    const char *module; /* NULL: UT */
    gboolean external;
    guint gpio_ns;
    const char *fault;
    QcChip chip;
} Case;

/* With RES# high, the high byte is 02 plus CS# 01, D/C# 04, WR# 08, RD# 10 and the straps. */
#define SELECT "8202FF"
#define PAUSE "8E00"
#define I2C_START "800303800303800303800303800303800103800103800103800103800103800003800003"

static const Case cases[] = {
    /* Rails */
    { "rail_order: VBAT came on without VDD", OFF, "+vbat" },
    { "rail_order: VCC came on before the reset", OFF, "+vdd 20ms +vcc", .external = TRUE },
    { "rail_order: VBAT came on before the reset", OFF, "+vdd 20ms +vbat", .module = OED },
    { "rail_order: VCC was fed into the charge pump", LOGIC_UP, "+vcc" },
    { "rail_order: the display went on without its panel rail", LOGIC_UP, "c:AF" },
    { "rail_order: VBAT came on with the display on", LOGIC_UP, "c:AF +vbat" },
    { "rail_order: VCC went off with the display on", LIT, "-vcc", .external = TRUE },
    { "rail_order: VBAT went off with the pump on", LIT, "c:AE -vbat" },
    { "rail_order: VDD went off before the panel rail", LIT, "c:AE8D10 -bus -vdd" },
    { "delay: .*panel rail on to display on", PANEL_UP, "99ms c:AF" },
    { "delay: .*panel rail off to VDD off", LIT, "c:AE8D10 -vbat -bus 99ms -vdd" },
    { "delay: .*VDD on to the end of the reset", OFF, "+vdd 18ms +bus a:8203FF", .module = N096 },
    { "over_voltage: VCC .* 11 V", LOGIC_UP, "vcc=12 +vcc 5ms", .module = HG, .external = TRUE },
    { "over_voltage: VDD", LOGIC_UP, "vdd=4.05 5ms" },
    { "over_voltage: VBAT", PANEL_UP, "vbat=4.6 5ms", .module = KEFEIYAN },
    { "unpowered_signal: .* while VDD was off", OFF, "+bus" },
    { "unpowered_signal: .* while VDD was off", LOGIC_UP, "-vdd" },
    { "unpowered_signal: .* while VDD was rising", OFF, "+vdd 8ms +bus" },
    { "short_fed: .* VBAT", LOGIC_UP, "i41:0C7FFF +vbat 6ms", .fault = "short=vbat" },
    { "short_fed: .* VDD", OFF, "i40:01FB68 i40:0B2000 i40:01FFFB +vdd 9ms", .fault = "short=vdd" },
    { "range: ", LIT, "+sleep" },
    { "hot_plug: ", LOGIC_UP, "remove" },
    /* Reset and straps */
    { "reset: RES# was high while VDD was rising", OFF, "a:8203FF +bus +vdd 20ms" },
    { "reset: the reset pulse took", LOGIC_UP, "a:8201FF8203FF" },
    { "straps: BS0-2 changed", LOGIC_UP, "a:8223FF" },
    { "straps: .* does not have", OFF, "+vdd 20ms +bus a:8223FF", .module = KEFEIYAN },
    { "straps: WR#, RD# and D3-D7", LOGIC_UP, "a:820AFF110000E3" },
    /* Commands */
    { "command: the SH1106 has no command 8D", LOGIC_UP, "c:8D14", .module = OED },
    { "command: 81 00 is not valid on the SSD1315", LOGIC_UP, "c:8100", .module = N096 },
    { "command: D9 F0 is not valid", LOGIC_UP, "c:D9F0" },
    { "command: the SH1106's converter", LIT, "c:AD8A", .module = OED },
    { "command: data came before the arguments of 81", LOGIC_UP, "c:81 d:00" },
    { "command: the RAM was written while scrolling", LOGIC_UP, "c:2F d:00" },
    { "command: .* before the RAM was cleared", LOGIC_UP, "+vbat 100ms c:AF" },
    { "command: the pump ran against", PANEL_UP, "100ms c:8D14AF", .external = TRUE },
    { "command: CS# rose after 3 bits", LOGIC_UP, "a:" SELECT "1302008203FF" },
    { "command: AE is no I2C control byte", LOGIC_UP, "i3C:AE", QC_BUS_I2C },
    { "command: .*EEPROM", OFF, "i60:589000" },
    { "command: MCP4728 command 80", OFF, "i60:80" },
    { "command: SHT4x command 39", OFF, "i44:39" },
    /* SPI */
    { "SPI clock cycle took 6[67] ns, but needs 100 ns", LOGIC_UP, "a:860100 c:E3" },
    { "SPI clock cycle took 23. ns, but needs 250 ns", LOGIC_UP, "a:860600 c:E3", .module = OED },
    { "SPI clock cycle .* needs 500 ns", LOGIC_UP, "vdd=2 3ms c:E3", .module = OED },
    { "SPI clock high time", LOGIC_UP, "a:860000 c:E3" },
    { "SPI clock low time .* needs 30 ns", LOGIC_UP, "a:860000 c:E3", .module = N096 },
    { "CS# setup", LOGIC_UP, "a:" SELECT "8001FF", .gpio_ns = 10 },
    { "CS# hold", LOGIC_UP, "a:" SELECT PAUSE "8001FF8203FF", .gpio_ns = 5 },
    { "D/C# setup", LOGIC_UP, "a:" SELECT PAUSE "8206FF8001FF", .gpio_ns = 10 },
    { "D/C# hold .* needs 150 ns", LOGIC_UP, "a:" SELECT "110000E38206FF", .module = OED },
    { "bus_timing: data setup", LOGIC_UP, "a:" SELECT "8003FF" },
    { "bus_timing: data hold", LOGIC_UP, "a:" SELECT "100000E3" },
    { "bus_timing: the ST7315", LOGIC_UP, "vdd=2 3ms c:E3", .module = HG },
    /* I2C */
    { "I2C clock cycle", LOGIC_UP, "a:863000 c:E3", QC_BUS_I2C },
    { "I2C clock cycle", OFF, "b:863000 i40:00" },
    { "I2C data hold", LOGIC_UP, "a:8D864A00 c:E3", QC_BUS_I2C },
    { "I2C data setup", LOGIC_UP, "a:" I2C_START "800303", QC_BUS_I2C },
    { "I2C start hold", LOGIC_UP, "a:800103800003", QC_BUS_I2C },
    { "I2C start setup", LOGIC_UP, "a:800203800303800103", QC_BUS_I2C },
    { "I2C stop setup", LOGIC_UP, "a:" I2C_START "800103800303", QC_BUS_I2C },
    { "I2C bus free time", LOGIC_UP, "a:800103800303800103", QC_BUS_I2C },
    { "contention: the bridge drove SDA", LOGIC_UP, "a:" I2C_START "110000781300FF", QC_BUS_I2C },
    /* 8080 idles at DB and 6800 at 83 */
    { "parallel bus cycle", LOGIC_UP, "a:82D2FF82DAFF82D2FF", QC_BUS_8080, .gpio_ns = 100 },
    { "pause between strobes", LOGIC_UP, "a:82D2FF82DAFF82D2FF", QC_BUS_8080, .gpio_ns = 50 },
    { "write strobe", LOGIC_UP, "a:8292FF8282FF", QC_BUS_6800, .gpio_ns = 50 },
    { "read strobe", LOGIC_UP, "a:80000082CAFF82DAFF", QC_BUS_8080, .gpio_ns = 100 },
    { "read access", LOGIC_UP, "a:80000082CAFF81", QC_BUS_8080, .gpio_ns = 100 },
    { "address setup", LOGIC_UP, "a:82D6FF", QC_BUS_8080 },
    { "address setup", LOGIC_UP, "a:800000829AFF", QC_BUS_6800 },
    { "data setup .* 40 ns", LOGIC_UP, "a:82D2FF80E3FF82DAFF", QC_BUS_8080, .gpio_ns = 35 },
    { "CS# hold .* 20 ns", LOGIC_UP, "a:82D2FF82DBFF", QC_BUS_8080 },
    { "contention: WR# and RD#", LOGIC_UP, "a:82C2FF", QC_BUS_8080 },
    { "contention: .* both drove", LOGIC_UP, "a:82CAFF", QC_BUS_8080 },
    /* The bridge */
    { "fifo: .* 4096 bytes", OFF, "flood" },
    { "mpsse: this bridge has no opcode 9E", OFF, "a:9E" },
    { "mpsse: 88 waits", OFF, "a:88" },
    { "mpsse: adaptive", OFF, "a:96" },
    { "mpsse: bytes sent in UART mode", OFF, "uart a:87" },
    { "mpsse: bit mode 01", OFF, "bitbang" },
    { "mpsse: the FT4232H has no high byte", OFF, "a:820000", .chip = QC_CHIP_FT4232H },
};

static GByteArray *from_hex(const char *word)
{
    GByteArray *bytes = g_byte_array_new();
    for (const char *digits = strchr(word, ':') + 1; *digits; digits += 2) {
        guint8 byte = g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1]);
        g_byte_array_append(bytes, &byte, 1);
    }
    return bytes;
}

static void run_bytes(Host *host, const char *word)
{
    g_autoptr(GByteArray) bytes = from_hex(word);
    if (word[0] == 'c' || word[0] == 'd') {
        host_send(host, word[0] == 'd', bytes->data, bytes->len);
    } else if (word[0] == 'i') {
        guint8 address = strtoul(word + 1, NULL, 16);
        host_i2c(host, address == 0x3C ? A : B, address, bytes->data, bytes->len, 0);
    } else {
        QcLink *link = host->links[word[0] - 'a'];
        g_assert_true(link->ops->write(link, bytes->data, bytes->len, NULL));
        qc_clock_sleep(host->clock, 100 * QC_US);
    }
}

static guint index_of(const char *word)
{
    static const char *const names[] = { "vdd", "vbat", "vcc", "bus", "sleep" };
    guint index = 0;
    while (!g_str_has_prefix(word, names[index]))
        index++;
    return index;
}

static void run_word(Host *host, const char *word)
{
    static const guint16 switches[] = { VDD_ON, VBAT_ON, VCC_ON, BUS_ON, SLEEP_RANGE };
    if (strchr(word, ':')) {
        run_bytes(host, word);
    } else if (word[0] == '+' || word[0] == '-') {
        host_switch(host, switches[index_of(word + 1)], word[0] == '+');
    } else if (strchr(word, '=')) {
        host_set_volts(host, index_of(word), g_ascii_strtod(strchr(word, '=') + 1, NULL));
    } else if (g_ascii_isdigit(word[0])) {
        host_wait_ms(host, g_ascii_strtod(word, NULL));
    } else if (g_str_equal(word, "flood")) {
        run_bytes(host, "a:200010");
        qc_clock_sleep(host->clock, 20 * QC_MS);
    } else if (g_str_equal(word, "remove")) {
        qc_virtual_bench_remove(host->bench);
    } else {
        QcLink *link = host->links[A];
        g_assert_true(link->ops->set_bitmode(link, g_str_equal(word, "uart") ? 0 : 1, NULL));
    }
}

static void test_case(gconstpointer data)
{
    const Case *wrong = data;
    QcVirtualUnit unit = { qc_virtual_module_find(wrong->module ?: UT), wrong->external, wrong->bus,
                           1, (const char *[]){ wrong->fault, NULL } };
    QcVirtualConfig config = { .chip = wrong->chip, .gpio_ns = wrong->gpio_ns };
    g_autoptr(Host) host = host_new_for(&config, &unit);
    /* The host's own padding and pins suit only the usual bridge. */
    if (wrong->gpio_ns || wrong->chip)
        g_free(host_complaints(host));
    if (wrong->stage >= LOGIC_UP)
        host_logic_up(host);
    if (wrong->stage >= PANEL_UP)
        host_panel_up(host);
    if (wrong->stage >= LIT)
        host_light_up(host);
    host_assert_content(host);

    g_auto(GStrv) words = g_strsplit(wrong->script, " ", -1);
    for (GStrv word = words; *word; word++)
        run_word(host, *word);
    host_assert_complaint(host, wrong->complaint);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *name = g_strdup(cases[i].complaint);
        g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '-');
        g_autofree char *path = g_strdup_printf("/strictness/%02zu-%s", i, name);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    return g_test_run();
}
