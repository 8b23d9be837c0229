/* Init lists in the forms that engineers paste, and what they are held against. */
#include "tests_seq/controllers/init_list.h"

#include <string.h>

#define USUAL "AE D5 80 A8 3F 40 8D 14 A1"

static char *sent(const char *controller, const char *text, guint *line, GError **error)
{
    g_autoptr(QcInitList) list =
        qc_init_list_read(qc_controller_find(controller, NULL), text, line, error);
    g_autoptr(GBytes) bytes = list ? qc_init_list_bytes(list) : NULL;
    return list ? qc_init_hex(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}

static void test_every_form_gives_the_same_bytes(void)
{
    static const char *const forms[] = {
        "ae d5 80 a8 3f 40 8d 14 a1 af",
        "AEh, D5h, 80h, A8h, 3Fh, 40h, 8Dh, 14h, 0A1h",
        "$AE $D5 $80 $A8 $3F $40 $8D $14 $A1",
        "0xAE; D5; 80; 0XA8; 3F; 40; 8D; 14; A1",
        "AE  # off\nD5 80  ; clock at 100 Hz\n; A7\nA8 3F 40 8D 14 A1",
        "{AE, D5, 80, A8, 3F, 40, 8D, 14, A1}",
        "\"AE D5 80 A8 3F 40 8D 14 A1\"",
        "static const uint8_t PROGMEM init[9] = {\n0xAE, /* 0xA7,\n0xA5 */ 0xD5, 128, 0xA8, 64 - "
        "1,\n"
        "0x40 | 0x0, 0x8D, 0b00010100, 0xA1u, // 0xC8\n};",
        "void OLED_Init(void)\n{\nunsigned char i;\nRES=0;\nDelay_ms(200);\nRES=1;\n"
        "for(i=0;i<200;i++) delay(10);\nwrite_i(0xae); write_i(0xd5); write_i(0x80);\n"
        "write_i(0xa8);write_i(0x3f);write_i(0x40);write_i(0x8d);write_i(0x14);\n"
        "write_i(0xa1); /* if mirrored: 0xa0 */\nOLED_Clear();\nwrite_i(0xaf);\n}",
        "OLED_WR_Byte(0xAE,OLED_CMD);//"
        "关闭显示\nOLED_WR_Byte(0xD5,OLED_CMD);OLED_WR_Byte(0x80,OLED_CMD);"
        "OLED_WR_Byte（0xA8，OLED_CMD）；OLED_WR_Byte(0x3F,OLED_CMD);OLED_WR_Byte(0x40,OLED_CMD);"
        "OLED_WR_Byte(0x8D,OLED_CMD);OLED_WR_Byte(0x14,OLED_CMD);OLED_WR_Byte(0xA1,OLED_CMD);",
        "i2c_write(0x3C,0,0xAE);i2c_write(0x3C,0,0xD5);i2c_write(0x3C,0,0x80);i2c_write(0x3C,0,"
        "0xA8);"
        "i2c_write(0x3C,0,0x3F);i2c_write(0x3C,0,0x40);i2c_write(0x3C,0,0x8D);i2c_write(0x3C,0,"
        "0x14);"
        "i2c_write(0x3C,0,0xA1);",
        "U8X8_START_TRANSFER(),\nU8X8_C(0x0ae),\nU8X8_CA(0x0d5, 0x080),\nU8X8_DLY(100),\n"
        "U8X8_CA(0x0a8, 0x03f),\n// U8X8_C(0x0a0),\nU8X8_C(0x040), U8X8_CA(0x08d, 0x014),\n"
        "U8X8_C(0x0a1), U8X8_END()",
        "SSD1306_DISPLAYOFF, SSD1306_SETDISPLAYCLOCKDIV, 0x80, SSD1306_SETMULTIPLEX, 0x3F,\n"
        "SSD1306_SETSTARTLINE | 0x0, SSD1306_CHARGEPUMP, 0x14, SSD1306_SEGREMAP | 0x1",
        "for cmd in (\nSET_DISP | 0x00,  # off\nSET_DISP_CLK_DIV, 0x80, SET_MUX_RATIO, 63,\n"
        "SET_DISP_START_LINE, SET_CHARGE_PUMP, 0x14, SET_SEG_REMAP | 0x01, SET_DISP | 0x01,\n):\n"
        "    self.write_cmd(cmd)\nself.fill(0)",
        "#define ROWS 64\nsend_command(&oled, 0xAE); send_command(&oled, 0xD5, 0x80);\n"
        "send_command(&oled, 0xA8, ROWS - 1); oled.command(0x40, 0x8D, 0x14, (uint8_t)0xA1);",
        "INIT = [0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0x40, 0x8D, 0x14, 0xA1]",
        "b'\\xae\\xd5\\x80\\xa8\\x3f\\x40\\x8d\\x14\\xa1'",
        "_INIT = (\nb\"\\xae\\x00\"\nb\"\\xd5\\x01\\x80\" b\"\\xa8\\x81\\x3f\\x64\"\n"
        "b\"\\x40\\x00\\x8d\\x01\\x14\\xa1\\x00\")",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GError) error = NULL;
        guint line = 0;
        g_autofree char *bytes = sent("SSD1306", forms[i], &line, &error);
        g_test_message("%s", forms[i]);
        g_assert_no_error(error);
        g_assert_cmpstr(bytes, ==, USUAL);
    }
}

static void test_what_is_unsure_is_refused_at_its_line(void)
{
    static const char *const cases[][2] = {
        { "cmd(0xAE);\nSet_Display_Clock(0x80);", "hides its command" },
        { "cmd(0xAE);\ncmd(contrast);", "\"contrast\"" },
        { "{ 0xAE,\n0xA8, HEIGHT - 1 }", "\"HEIGHT\"" },
        { "cmd(0x8D);\nif (external) cmd(0x10); else cmd(0x14);", "branches" },
        { "cmd(0x8D);\n#ifdef PUMP\ncmd(0x14);\n#endif", "branches" },
        { "cmd(0x8D);\ncmd(pump ? 0x14 : 0x10);", "branches" },
        { "cmd(0xAE);\nWrite_Data(0x00);", "writes pixels" },
        { "{ 0xAE,\n0x1AE }", "no byte" },
        { "AE\nD5 8", "hexadecimal" },
        { "AE\n26 00 00 00 07 00 FF", "scrolls" },
        { "AE\nD5", "lacks its argument" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        guint line = 0;
        g_test_message("%s", cases[i][0]);
        g_assert_null(sent("SSD1306", cases[i][0], &line, &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
        g_assert_cmpuint(line, ==, 2);
    }
}

static void test_another_controllers_commands_are_dropped(void)
{
    static const char *const cases[][3] = {
        { "SH1106G", "AE 20 00 8D 14 2E AD 8B 32", "AE AD 8B 32" },
        { "ssd1309zc", "FD 12 8D 14 20 00", "FD 12 20 00" },
        { "SH1107", "AE 20 DC 00 DA 12 40 BF", "AE 20 DC 00 BF" },
        { "SSD1305", "91 3F 3F AF 3F AD 8E AF", "91 3F 3F AF 3F AD 8E" },
        { "ST7315", "94 5A 80 94 A5 A4", "94 5A 80 94 A5 A4" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint line = 0;
        g_autofree char *bytes = sent(cases[i][0], cases[i][1], &line, NULL);
        g_assert_cmpstr(bytes, ==, cases[i][2]);
    }
    g_assert_null(qc_controller_find("SSD13061", NULL));
    g_assert_null(qc_controller_find("SSD1306 or SH1106", NULL));
}

static void test_a_list_is_held_against_glass_and_supply(void)
{
    static const struct {
        const char *controller, *text;
        guint width, height;
        gboolean pumped, fits;
        const char *says;
    } cases[] = {
        { "SSD1306", "A8 1F 8D 14", 128, 64, TRUE, FALSE, "use A8 3F" },
        { "SSD1306", "A8 2F 8D 14", 64, 32, TRUE, TRUE, "48 lines are scanned" },
        { "SSD1306", "A8 1F 8D 14", 128, 32, TRUE, TRUE, "DA 02" },
        { "SSD1306", "AE", 128, 64, TRUE, FALSE, "use 8D 14" },
        { "SSD1306", "8D 14 A7", 128, 64, TRUE, TRUE, "A7" },
        { "SH1106", "AD 8B", 128, 64, FALSE, FALSE, "use AD 8A" },
        { "SH1107", "AE", 128, 128, FALSE, TRUE, "AD 8A is added" },
        { "SH1107", "A8 3F AD 8A", 128, 64, FALSE, FALSE, "swap width and height" },
        { "SSD1309", "AE", 128, 64, TRUE, FALSE, "no charge pump" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        guint line = 0;
        g_autoptr(QcInitList) list = qc_init_list_read(
            qc_controller_find(cases[i].controller, NULL), cases[i].text, &line, NULL);
        gboolean fits =
            qc_init_list_fit(list, cases[i].width, cases[i].height, cases[i].pumped, &error);
        g_assert_cmpint(fits, ==, cases[i].fits);
        g_assert_nonnull(strstr(fits ? list->notes->pdata[0] : error->message, cases[i].says));
    }
}

static void test_each_command_has_its_words_and_line(void)
{
    const QcController *controller = qc_controller_find("SH1107", NULL);
    static const char *const words[] = { "Scan 64 columns", "Contrast 47 of 255",
                                         "Charge pump off" };
    guint line = 0;
    g_autoptr(QcInitList) list = qc_init_list_read(controller, "A8 3F\n81 2F\nAD 8A", &line, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        const QcInitCommand *command = &g_array_index(list->commands, QcInitCommand, i);
        g_autofree char *said = qc_init_command_words(controller, command);
        g_assert_cmpstr(said, ==, words[i]);
        g_assert_cmpuint(command->line, ==, i + 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/init/forms", test_every_form_gives_the_same_bytes);
    g_test_add_func("/init/unsure", test_what_is_unsure_is_refused_at_its_line);
    g_test_add_func("/init/foreign", test_another_controllers_commands_are_dropped);
    g_test_add_func("/init/fit", test_a_list_is_held_against_glass_and_supply);
    g_test_add_func("/init/words", test_each_command_has_its_words_and_line);
    return g_test_run();
}
