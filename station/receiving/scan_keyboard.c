/* What a scanner that poses as a keyboard does to a label. */
#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>
#include <string.h>

/* Control pictures, the DOS character set, F8 and F9 as a Mac and a terminal give them, and the
 * spellings of scanners' manuals. */
static const struct {
    char control;
    const char *forms[10];
} stand_ins[] = {
    { QC_SCAN_RS, { "\u241E", "\u25B2", "\uF70C", "\033[20~", "<RS>", "{RS}", "[RS]" } },
    { QC_SCAN_GS,
      { "\u241D", "\u2194", "\uF70B", "\033[19~", "<GS>", "{GS}", "[GS]", "<FNC1>", "^]" } },
    { QC_SCAN_EOT, { "\u2404", "\u2666", "<EOT>", "{EOT}", "[EOT]" } },
};

char *qc_scan_restore_keys(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *p = text; *p; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        gboolean is_dash = c == 0x2212 || (c >= 0x2010 && c <= 0x2014);
        g_string_append_unichar(out, c >= 0xFF01 && c <= 0xFF5E ? c - 0xFEE0
                                     : c == 0x3000              ? ' '
                                     : is_dash                  ? '-'
                                                                : c);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(stand_ins); i++)
        for (const char *const *form = stand_ins[i].forms; *form; form++)
            g_string_replace(out, *form, (char[]){ stand_ins[i].control, 0 }, 0);
    return g_strstrip(g_string_free(out, FALSE));
}

/* What other layouts make of the starts of labels, and of a hyphen between digits. */
static const char *const foreign_layouts[] = {
    "^.?[üåè`´ß]=:",                                /* "[)>" in German, Nordic, Italian, Spanish */
    "^.?\\^?0/.?à-",                                /* "[)>06" in French */
    "^.?[хХ]\\)[Юю]",                               /* and in Russian */
    "^(?!.{0,3}\\[\\)>).{2,5}\\x1E?06\\x1D",        /* any other header before "06" GS */
    "^[^{\"\\s]?pbn[^:\"a-z]|^.?[Хх]зит",           /* "{pbn:" */
    "^[+$¨ъ](d2|C1|Q3|в2|С1|Й3)[0-9àé&]{2}",        /* "]d2" */
    "^(QT[YZ][^:\\w\\s]|QTZ|ATY|QTYÖ|ЙЕНЖ).?[0-9]", /* "QTY:" */
    "[0-9]ß[0-9A-Z]|[A-Z]ß[0-9]",
};

gboolean qc_scan_check_keyboard(const char *text, GError **error)
{
    if (g_regex_match_simple("^.?(【.?.?》|【\\)|「pbn|】[dCQ][123])", text, 0, 0))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("an input method has changed the scan, and may have swallowed letters; "
                         "switch it to English and scan again"));
    for (gsize i = 0; i < G_N_ELEMENTS(foreign_layouts); i++)
        if (g_regex_match_simple(foreign_layouts[i], text, 0, 0))
            return qc_fail(error, QC_ERROR_INPUT,
                           _("the scanner and the computer are set to different keyboard layouts; "
                             "set the scanner to the computer's layout, or both to US English"));
    return TRUE;
}
