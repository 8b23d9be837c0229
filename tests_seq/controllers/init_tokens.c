#include "tests_seq/controllers/init_tokens.h"

#include "common/text.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_TEXT_BYTES 65536
#define BY_LINES (G_REGEX_MULTILINE | G_REGEX_RAW | G_REGEX_NEWLINE_LF)
#define TYPE "(?:static|const|unsigned|void|char|int|bool|byte|code|u?int\\d+_t|u8|uchar|U8)"

// clang-format off
/* Adafruit's, after the controller's name and an underscore, and MicroPython's. */
static const struct {
    const char *name;
    guint8 value;
} known_names[] = {
    { "SETLOWCOLUMN", 0x00 }, { "SETHIGHCOLUMN", 0x10 }, { "MEMORYMODE", 0x20 },
    { "COLUMNADDR", 0x21 }, { "PAGEADDR", 0x22 }, { "DEACTIVATE_SCROLL", 0x2E },
    { "SETSTARTLINE", 0x40 }, { "SETCONTRAST", 0x81 }, { "SETBRIGHTNESS", 0x82 },
    { "CHARGEPUMP", 0x8D }, { "SETLUT", 0x91 }, { "SEGREMAP", 0xA0 }, { "SETSEGMENTREMAP", 0xA1 },
    { "DISPLAYALLON_RESUME", 0xA4 }, { "DISPLAYALLON", 0xA5 }, { "NORMALDISPLAY", 0xA6 },
    { "INVERTDISPLAY", 0xA7 }, { "SETMULTIPLEX", 0xA8 }, { "DCDC", 0xAD }, { "MASTERCONFIG", 0xAD },
    { "DISPLAYOFF", 0xAE }, { "DISPLAYON", 0xAF }, { "SETPAGEADDR", 0xB0 }, { "COMSCANINC", 0xC0 },
    { "COMSCANDEC", 0xC8 }, { "SETDISPLAYOFFSET", 0xD3 }, { "SETDISPLAYCLOCKDIV", 0xD5 },
    { "SETAREACOLOR", 0xD8 }, { "SETPRECHARGE", 0xD9 }, { "SETCOMPINS", 0xDA },
    { "SETVCOMDETECT", 0xDB }, { "SETDISPSTARTLINE", 0xDC },
    { "SET_MEM_ADDR", 0x20 }, { "SET_DISP_START_LINE", 0x40 }, { "SET_CONTRAST", 0x81 },
    { "SET_CHARGE_PUMP", 0x8D }, { "SET_SEG_REMAP", 0xA0 }, { "SET_ENTIRE_ON", 0xA4 },
    { "SET_NORM_INV", 0xA6 }, { "SET_MUX_RATIO", 0xA8 }, { "SET_IREF_SELECT", 0xAD },
    { "SET_DISP", 0xAE }, { "SET_COM_OUT_DIR", 0xC0 }, { "SET_DISP_OFFSET", 0xD3 },
    { "SET_DISP_CLK_DIV", 0xD5 }, { "SET_PRECHARGE", 0xD9 }, { "SET_COM_PIN_CFG", 0xDA },
    { "SET_VCOM_DESEL", 0xDB },
};

/* What holds no byte of the list, in the order in which it is taken out. A first group is a name,
 * and a second one its number. The search for comments stops at one that is never closed. */
static const char *const comments = "(?s:/\\*.*?(?:\\*/|\\z(*COMMIT)(*FAIL)))|//.*|# (?![ \\t]*define\\b).*|^[ \\t]*;.*|(?<=\\s); +[A-Za-z]{3}.*";
static const char *const trimmings[] = {
    "^[ \\t]*#[ \\t]*define[ \\t]+(\\w++)[ \\t]+\\(?(\\w++)\\)?[ \\t]*$",
    "^[ \\t]*(\\w++) *= *const\\((\\w++)\\)",
    "#.*",
    "\\bfor *\\([^;\\n]{0,80};[^;\\n]{0,80};[^)\\n]{0,80}\\)",
    "\\bfor +(\\w++) +in\\b",
    "\\b(?:def +|(?:" TYPE " +){1,4})\\w++\\s*\\([^()]{0,200}\\)",
    "\\b(?:" TYPE "\\s+){1,4}[\\w ]{1,80}(?:\\[[^\\]]{0,80}\\])?[\\w ,]{0,40}(?:=(?=\\s*\\{)|;)",
    "(?<![\\w.])[\\w.]++ *= *(?:bytes|bytearray)?(?=[\\[({]|b[\"'])",
    "(?<![\\w.])[\\w.]++ *[|&]?= *~?\\w++ *;",
    "\\( *(?:" TYPE " *){1,3}\\)|\\breturn\\b[^;\\n]{0,40};|\\b(?:bytes|bytearray)\\b|\\bb(?=[\"'])",
    "\\b(?:self|[a-z_]\\w{0,40})(?:\\.|->|::)(?=[A-Za-z_])|\\b_const\\.",
};
// clang-format on

static guint line_at(const char *text, gsize offset)
{
    guint line = 1;
    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

/* Overwrites each match by blanks, so that the lines keep their numbers. */
static void blank_out(QcTokens *tokens, char *text, const char *pattern)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, BY_LINES, 0, NULL);
    g_autofree char *before = g_strdup(text);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, before, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start = 0, end = 0, groups = g_match_info_get_match_count(match);
        g_match_info_fetch_pos(match, 0, &start, &end);
        for (int i = start; i < end; i++)
            text[i] = text[i] == '\n' ? '\n' : ' ';
        if (groups > 1)
            g_hash_table_insert(tokens->defines, g_match_info_fetch(match, 1),
                                groups > 2 ? g_match_info_fetch(match, 2) : NULL);
    }
}

static gboolean refuse_branches(const char *text, const char *pattern, guint *line, GError **error)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, BY_LINES, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    if (!g_regex_match(regex, text, 0, &match) || !g_match_info_fetch_pos(match, 0, &start, NULL))
        return TRUE;
    *line = line_at(text, start);
    return qc_fail(error, QC_ERROR_INPUT,
                   _("the code has branches: keep only the one that holds for this module"));
}

/* All below it would be lost: bytes of the list, and the keys that follow it in a profile. */
static gboolean refuse_open_comment(const char *text, guint *line, GError **error)
{
    const char *open = strstr(text, "/*");
    if (!open)
        return TRUE;
    *line = line_at(text, open - text);
    return qc_fail(error, QC_ERROR_INPUT, _("this comment is never closed: end it with */"));
}

static void split(QcTokens *tokens, const char *text)
{
    guint line = 1;
    for (const char *at = text; *at;) {
        const char *end = at + 1;
        if (g_str_has_prefix(at, "\\x") && at[2] && at[3] && g_ascii_isxdigit(at[2]) &&
            g_ascii_isxdigit(at[3]))
            end = at + 4;
        else if (g_ascii_isalnum(*at) || *at == '_' || *at == '$' || *at & 0x80)
            while (g_ascii_isalnum(*end) || *end == '_' || *end & 0x80)
                end++;
        line += *at == '\n';
        if (!g_ascii_isspace(*at))
            g_array_append_val(tokens->tokens, ((QcToken){ g_strndup(at, end - at), line }));
        at = end;
    }
    g_array_append_val(tokens->tokens, ((QcToken){ g_strdup(""), line }));
}

static void token_clear(gpointer token)
{
    g_free(((QcToken *)token)->text);
}

static char *fold_lines(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *written = *line;
        *line = qc_text_fold(written);
    }
    return g_strjoinv("\n", lines);
}

gboolean qc_init_tokens_read(QcTokens *tokens, const char *text, guint *line, GError **error)
{
    tokens->tokens = g_array_new(FALSE, FALSE, sizeof(QcToken));
    tokens->defines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_array_set_clear_func(tokens->tokens, token_clear);
    *line = 1;
    if (strlen(text) > MOST_TEXT_BYTES || !g_utf8_validate(text, -1, NULL))
        return qc_fail(error, QC_ERROR_INPUT, _("this is not UTF-8 text of at most 64 KiB"));
    g_autofree char *code = fold_lines(text);
    blank_out(tokens, code, comments);
    if (!refuse_open_comment(code, line, error) ||
        !refuse_branches(code, "^#(?:if|ifdef|ifndef|elif|else)\\b", line, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(trimmings); i++)
        blank_out(tokens, code, trimmings[i]);
    /* Where not one number has a 0x, but some are bare hexadecimal, all are. */
    tokens->decimal = strpbrk(code, "([{") &&
                      (g_regex_match_simple("\\b0x", code, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
                       !g_regex_match_simple("\\b(?:[A-F][\\dA-F]|\\d[A-F])\\b", code,
                                             G_REGEX_CASELESS | G_REGEX_RAW, 0));
    split(tokens, code);
    return refuse_branches(code, "\\b(?:if|else|switch)\\b|\\?", line, error);
}

void qc_init_tokens_clear(QcTokens *tokens)
{
    g_clear_pointer(&tokens->tokens, g_array_unref);
    g_clear_pointer(&tokens->defines, g_hash_table_unref);
}

static int digits_value(const char *digits, gsize count, guint base)
{
    g_autofree char *copy = g_strndup(digits, count);
    guint64 value = 0;
    gboolean plain = g_ascii_isxdigit(copy[0]) && !strpbrk(copy, "xX");
    return plain && g_ascii_string_to_unsigned(copy, base, 0, 0xFFFF, &value, NULL) ? (int)value
                                                                                    : -1;
}

static int number_value(const char *word, gboolean decimal)
{
    gsize length = strlen(word);
    if (g_ascii_strncasecmp(word, "0x", 2) == 0 || g_str_has_prefix(word, "\\x"))
        return digits_value(word + 2, length - 2 - (g_ascii_tolower(word[length - 1]) == 'u'), 16);
    if (word[0] == '$')
        return digits_value(word + 1, length - 1, 16);
    if (length > 2 && length < 5 && g_ascii_tolower(word[length - 1]) == 'h')
        return digits_value(word, length - 1, 16);
    if (length > 2 && g_str_has_prefix(word, "0b"))
        return digits_value(word + 2, length - 2, 2);
    if (decimal)
        return digits_value(word, length, word[0] == '0' ? 8 : 10);
    return length == 2 ? digits_value(word, 2, 16) : -1;
}

int qc_init_tokens_value(const QcTokens *tokens, const char *word)
{
    const char *defined = g_hash_table_lookup(tokens->defines, word);
    if (defined)
        return number_value(defined, TRUE);
    const char *underscore = strchr(word, '_');
    for (gsize i = 0; i < G_N_ELEMENTS(known_names); i++) {
        const char *name = known_names[i].name;
        if (g_str_equal(word, name) || (underscore && g_str_equal(underscore + 1, name)))
            return known_names[i].value;
    }
    return number_value(word, tokens->decimal);
}
