#include "tests_seq/datasheet/facts.h"

#include "tests_seq/controllers/init_list.h"
#include "tests_seq/datasheet/search.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_FACTS 500
#define MOST_GAP_LINES 15 /* a page's foot and head may part the lines of a listing */
#define CHIP "(?<![a-z])((?:SSD|SH|ST|CH|SPD)\\d{4}[a-z0-9]{0,4})"
#define PAIR(number)                                                                               \
    "(?<![\\d.])(" number ")(?: ?mm)?(?: ?\\([WHVL]\\))? ?[x*] ?(" number ")(?![\\d.])"
#define MILLIMETRES "0[.,]\\d{1,4}"
#define COLOUR                                                                                     \
    "(yellow ?(?:/|&|\\+|and) ?blue|blue ?(?:/|&|\\+|and) ?yellow|white|blue|yellow|green|red)\\b"
#define COMMAND_CALL "^\\s*[a-z_][\\w.]*(?:cmd|com|write|wr_)\\w* ?\\( ?0x|^\\s*write\\w* ?\\( ?0x"

static void add_pair(GPtrArray *findings, const QcSheetLine *line, const char *text,
                     const char *pattern, const char *const keys[2], const char *unit)
{
    for (int i = 0; i < 2; i++) {
        g_autofree char *number = qc_search_group(text, pattern, i + 1);
        g_autofree char *value =
            number ? g_strconcat(g_strdelimit(number, ",", '.'), unit, NULL) : NULL;
        if (value)
            qc_findings_add(findings, "module", keys[i], value, line);
    }
}

/* @text is the line, after the one before it where that may be its name. */
static void find_glass(GPtrArray *findings, const QcSheetLine *line, const char *text)
{
    if (qc_search(text, "(?:pixel|dot) pitch|点间距|像素间距"))
        add_pair(findings, line, text, PAIR(MILLIMETRES), (const char *[]){ "pitch_x", "pitch_y" },
                 " mm");
    else if (qc_search(text, "(?:pixel|dot) size|点大小|点尺寸|像素(?:大小|尺寸)"))
        add_pair(findings, line, text, PAIR(MILLIMETRES), (const char *[]){ "pixel_x", "pixel_y" },
                 " mm");
    else if (qc_search(
                 text,
                 "pixels|dots|resolution|matrix|display format|分辨率|点阵|\\dx\\d+ .*OLED") &&
             !qc_search(text, "RAM|driver|controller|default|reset|display mode"))
        add_pair(findings, line, text, PAIR("\\d{2,3}"), (const char *[]){ "width", "height" }, "");

    g_autofree char *colour = qc_search_group(
        text,
        "(?:colou?r\\W+(?:mono\\w*\\W+)?(?:sky |light )?|C\\.?I\\.?E\\.? ?[xy]? ?\\( ?)" COLOUR, 1);
    g_autofree char *lower = colour ? g_ascii_strdown(colour, -1) : NULL;
    if (lower)
        qc_findings_add(findings, "module", "colour", strlen(lower) > 6 ? "yellow/blue" : lower,
                        line);
}

static void find_others(GPtrArray *findings, const QcSheetLine *line, const char *text)
{
    const char *degrees = "operat\\w+ temp[^-\\d]*(-\\d{2})\\D+?(\\d{2,3})(?!\\d)";
    g_autofree char *low = qc_search_group(text, degrees, 1),
                    *high = qc_search_group(text, degrees, 2);
    g_autofree char *range = low ? g_strdup_printf("min %s °C, max %s °C", low, high) : NULL;
    if (range)
        qc_findings_add(findings, "module", "operating", range, line);
    g_autofree char *pins =
        qc_search_group(text,
                        "(?|(?:number of pins|pin count|\\bpins "
                        "?:)\\W+(\\d{1,2})\\b|(?:FPC|connector)\\W+(\\d{1,2})[- "
                        "]?pins?\\b|\\b(\\d{1,2})[- ]?pins? (?:FPC|ZIF|connector))",
                        1);
    if (pins)
        qc_findings_add(findings, "module", "pins", pins, line);
}

static void find_buses(GPtrArray *findings, const QcSheetLine *line, const char *text)
{
    static const char *const buses[][2] = {
        { "bus spi4", "\\b4[- ]?(?:wires?|lines?|SPI|线)|3 ?-?/ ?4|^(?!.*\\b3[- "
                      "]?(?:wire|line|SPI|线)).*\\bSPI\\b" },
        { "bus spi3", "\\b3[- ]?(?:wires?|lines?|SPI|线)|3 ?-?/ ?4" },
        { "bus i2c", "\\bI ?2? ?C\\b(?<!\\bIC)|\\bIIC\\b" },
        { "bus 8080", "\\b80(?:80|xx)" },
        { "bus 6800", "\\b68(?:00|xx)" },
    };
    if (!qc_search(text, "interface|接口") || qc_search(text, "\\bnot\\b|\\bwhen\\b|不支持"))
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(buses); i++)
        if (qc_search(text, buses[i][1]))
            qc_findings_add(findings, buses[i][0], "bus", buses[i][0] + strlen("bus "), line);
}

/* With @labelled, only where it is given as the module's: handling notes often name another. */
static void find_controller(GPtrArray *findings, const QcSheetLine *line, const char *text,
                            gboolean labelled)
{
    g_autofree char *name = qc_search_group(
        text, labelled ? "(?:driver?|controller|\\bIC|芯片)(?: IC)?\\W{1,80}" CHIP : CHIP, 1);
    g_autoptr(GError) cause = NULL;
    const QcController *controller = name ? qc_controller_find(name, &cause) : NULL;
    if (!name)
        return;
    QcFinding *finding = qc_findings_add(findings, "module", "controller",
                                         controller ? controller->name : name, line);
    if (!controller)
        qc_finding_doubt(finding, "%s", cause->message);
}

static void add_init(GPtrArray *findings, const QcController *controller, GString *code,
                     const QcSheetLine *first)
{
    guint line = 0;
    g_autoptr(QcInitList) list =
        code->len ? qc_init_list_read(controller, code->str, &line, NULL) : NULL;
    g_string_truncate(code, 0);
    if (!list || list->commands->len < 8)
        return;
    g_autoptr(GBytes) bytes = qc_init_list_bytes(list);
    g_autofree char *hex = qc_init_hex(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    qc_findings_add(findings, list->pump_on ? "pump" : "external", "init", hex, first);
}

/* A listing runs from its first call to "display on" or the end of its function. A branch is passed
 * on, for the reader to refuse. */
static void find_inits(const GArray *lines, GPtrArray *findings, const QcController *controller)
{
    g_autoptr(GString) code = g_string_new(NULL);
    const QcSheetLine *first = NULL, *last = NULL;
    for (guint i = 0; i < lines->len && findings->len < MOST_FACTS; i++) {
        const QcSheetLine *line = &g_array_index(lines, QcSheetLine, i);
        if (code->len && (line->number > last->number + MOST_GAP_LINES ||
                          qc_search(line->text, "^\\s*(?:\\}|void\\b)")))
            add_init(findings, controller, code, first);
        if (!qc_search(line->text, COMMAND_CALL) &&
            !(code->len && qc_search(line->text, "^\\s*#?(?:if|else)\\b|\\);")))
            continue;
        first = code->len ? first : line;
        last = line;
        g_autofree char *calls = qc_search_replace(line->text, ";[^;]*$", ";");
        g_string_append_printf(code, "%s\n", calls);
    }
    add_init(findings, controller, code, first);
}

static char *with_its_name(const GArray *lines, guint index)
{
    const char *text = g_array_index(lines, QcSheetLine, index).text;
    guint before = index;
    while (before > 0 && index - before < 2 && !*g_array_index(lines, QcSheetLine, before - 1).text)
        before--;
    const char *name = before > 0 ? g_array_index(lines, QcSheetLine, before - 1).text : "";
    gboolean bare = strlen(name) < 30 && !strpbrk(name, "0123456789") && strlen(text) < 40;
    return g_strjoin(" ", bare ? name : "", text, NULL);
}

void qc_datasheet_find_facts(const GArray *lines, GPtrArray *findings)
{
    for (guint i = 0; i < lines->len && findings->len < MOST_FACTS; i++) {
        const QcSheetLine *line = &g_array_index(lines, QcSheetLine, i);
        g_autofree char *text = with_its_name(lines, i);
        if (!*line->text)
            continue;
        find_controller(findings, line, text, TRUE);
        find_glass(findings, line, text);
        find_buses(findings, line, text);
        find_others(findings, line, text);
    }
    gboolean labelled = FALSE;
    for (guint i = 0; i < findings->len; i++)
        labelled |= g_str_equal(((QcFinding *)findings->pdata[i])->key, "controller");
    for (guint i = 0; !labelled && i < lines->len && findings->len < MOST_FACTS; i++)
        find_controller(findings, &g_array_index(lines, QcSheetLine, i),
                        g_array_index(lines, QcSheetLine, i).text, FALSE);
    qc_findings_reconcile(findings);
    const QcFinding *controller = qc_findings_get(findings, "module", "controller");
    if (controller)
        find_inits(lines, findings, qc_controller_find(controller->value, NULL));
}
