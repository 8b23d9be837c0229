#include "station/lots/cosmetic.h"

#include <glib/gi18n.h>

#include "common/number.h"
#include "common/text.h"

#define MAX_FINDINGS 100
#define MAX_SIZE_MM 1000
/* Sizes are whole nanometres, so that sums and boundaries are exact. */
#define NM_PER_UM G_GINT64_CONSTANT(1000)
#define NM_PER_MM G_GINT64_CONSTANT(1000000)

enum { CHIPPING, SCRATCH, SPOT, BUBBLE, FIRST_ALWAYS_A_DEFECT, FIRST_NEVER_A_DEFECT = 10 };

const QcCosmeticItem qc_cosmetic_items[] = {
    [CHIPPING] = { "chipping", N_("Edge chipping"), N_("Along the edge"), N_("Into the glass") },
    [SCRATCH] = { "scratch", N_("Scratch or fibre on the polariser"), N_("Width"), N_("Length") },
    [SPOT] = { "spot", N_("Dirt, black spot or foreign matter"), N_("Length"), N_("Width") },
    [BUBBLE] = { "bubble", N_("Dent, bubble or white spot"), N_("Length"), N_("Width") },
    [FIRST_ALWAYS_A_DEFECT] = { "bubble_visible", N_("Dent or bubble that affects the display") },
    { "crack", N_("Crack") },
    { "copper", N_("Exposed copper") },
    { "film_damage", N_("Damaged film or trace") },
    { "contamination", N_("Glue or dirt on the pins that alcohol does not remove") },
    { "fingerprint", N_("Fingerprint or flow mark") },
    [FIRST_NEVER_A_DEFECT] = { "prober_mark", N_("Prober mark on a lead") },
    { "ink", N_("Ink on the back") },
    { "film_dirt", N_("Dirt or scratch on the protective film only") },
    { NULL },
};

typedef struct {
    guint item;
    gint64 first_nm, second_nm;
} Finding;

/* Reads "0.25", "0,25" or ".25", perhaps followed by "mm", and moves @text past it. */
static gboolean read_size(const char **text, gint64 *size_nm)
{
    const char *at = *text + strspn(*text, " ");
    *size_nm = 0;
    for (; g_ascii_isdigit(*at) && *size_nm <= MAX_SIZE_MM * NM_PER_MM; at++)
        *size_nm = *size_nm * 10 + (*at - '0') * NM_PER_MM;
    if (*at == '.' || *at == ',') {
        gint64 place = NM_PER_MM / 10;
        for (at++; g_ascii_isdigit(*at) && (place > 0 || *at == '0'); at++, place /= 10)
            *size_nm += (*at - '0') * place;
    }
    at += strspn(at, " ");
    if (g_str_has_prefix(at, "mm"))
        at += strlen("mm");
    *text = at + strspn(at, " ");
    return *size_nm > 0 && *size_nm <= MAX_SIZE_MM * NM_PER_MM;
}

static gboolean read_sizes(const char *text, Finding *finding)
{
    if (!read_size(&text, &finding->first_nm))
        return FALSE;
    gunichar by = g_utf8_get_char(text);
    if (by != 'x' && by != '*' && by != 0xd7 /* × */)
        return FALSE;
    text = g_utf8_next_char(text);
    return read_size(&text, &finding->second_nm) && !*text;
}

static gboolean find_item(const char *name, guint *item, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (*item = 0; qc_cosmetic_items[*item].name; ++*item) {
        if (g_str_equal(name, qc_cosmetic_items[*item].name))
            return TRUE;
        g_string_append_printf(known, "%s%s", *item ? ", " : "", qc_cosmetic_items[*item].name);
    }
    g_autofree char *excerpt = qc_text_excerpt(name);
    return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a cosmetic finding; use one of %s"),
                   excerpt, known->str);
}

static gboolean read_finding(const char *entered, Finding *finding, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(entered, -1);
    g_autofree char *text = qc_text_name(valid);
    char *sizes = strchr(text, '=');
    if (sizes)
        *sizes++ = '\0';
    if (!find_item(g_strdelimit(g_strstrip(text), " -", '_'), &finding->item, error))
        return FALSE;
    const QcCosmeticItem *item = &qc_cosmetic_items[finding->item];
    if (!item->first_size)
        return !sizes || qc_fail(error, QC_ERROR_INPUT, _("%s takes no size"), item->name);
    return (sizes && read_sizes(sizes, finding)) ||
           qc_fail(error, QC_ERROR_INPUT,
                   _("%s takes two sizes in millimetres (%s x %s), above 0 and up to %d with at "
                     "most six decimals, as in %s=0.3x0.2"),
                   item->name, _(item->first_size), _(item->second_size), MAX_SIZE_MM, item->name);
}

static void append_mm(GString *text, gint64 size_nm)
{
    char number[QC_NUMBER_SIZE];
    qc_number_format((double)size_nm / NM_PER_MM, number);
    g_string_append(text, number);
}

static char *format_finding(const Finding *finding)
{
    GString *text = g_string_new(qc_cosmetic_items[finding->item].name);
    if (qc_cosmetic_items[finding->item].first_size) {
        append_mm(g_string_append_c(text, '='), finding->first_nm);
        append_mm(g_string_append_c(text, 'x'), finding->second_nm);
    }
    return g_string_free(text, FALSE);
}

static char *over(const char *what, guint limit_um)
{
    g_autoptr(GString) limit = g_string_new(NULL);
    append_mm(limit, limit_um * NM_PER_UM);
    return qc_phrase("%s over %s mm", what, limit->str);
}

static char *one_more(guint *count, guint allowed)
{
    return ++*count > allowed ? qc_phrase("more than the %u allowed", allowed) : NULL;
}

/* The length is the second size. But no scratch is wider than it is long, and one that was entered
 * the wrong way round must not pass for that. */
static gint64 scratch_length_nm(const QcCosmeticRules *rules, const Finding *finding)
{
    gboolean ignored_if_swapped = finding->second_nm <= rules->scratch_ignored_width_um * NM_PER_UM;
    return ignored_if_swapped ? finding->second_nm : MAX(finding->first_nm, finding->second_nm);
}

/* The rule that @finding breaks, or NULL. @tolerated counts the findings of its item so far that
 * are allowed only in small numbers. */
static char *broken_rule(const QcCosmeticRules *rules, const Finding *finding, guint *tolerated)
{
    gint64 twice_diameter_nm = finding->first_nm + finding->second_nm;
    switch (finding->item) {
    case CHIPPING:
        if (finding->first_nm > rules->chip_along_um * NM_PER_UM)
            return over(QC_TERM("length along the edge"), rules->chip_along_um);
        return finding->second_nm > rules->chip_into_um * NM_PER_UM
                   ? over(QC_TERM("depth into the glass"), rules->chip_into_um)
                   : NULL;
    case SCRATCH:
        if (finding->first_nm <= rules->scratch_ignored_width_um * NM_PER_UM)
            return NULL;
        return scratch_length_nm(rules, finding) > rules->scratch_length_um * NM_PER_UM
                   ? over(QC_TERM("length"), rules->scratch_length_um)
                   : one_more(tolerated, rules->scratches_allowed);
    case SPOT:
        if (twice_diameter_nm <= 2 * NM_PER_UM * rules->spot_ignored_um)
            return NULL;
        return twice_diameter_nm > 2 * NM_PER_UM * rules->spot_um
                   ? over(QC_TERM("diameter"), rules->spot_um)
                   : one_more(tolerated, rules->spots_allowed);
    case BUBBLE:
        return twice_diameter_nm > 2 * NM_PER_UM * rules->bubble_um
                   ? over(QC_TERM("diameter"), rules->bubble_um)
                   : NULL;
    default:
        return finding->item < FIRST_NEVER_A_DEFECT ? qc_phrase("never allowed") : NULL;
    }
}

char *qc_cosmetic_judge(const QcCosmeticRules *rules, const char *const *findings, GArray *defects,
                        GError **error)
{
    guint tolerated[G_N_ELEMENTS(qc_cosmetic_items)] = { 0 };
    g_autoptr(GString) stored = g_string_new(NULL);
    for (guint i = 0; findings && findings[i]; i++) {
        Finding finding = { 0 };
        if (i == MAX_FINDINGS) {
            qc_fail(error, QC_ERROR_INPUT, _("a unit takes at most %d findings"), MAX_FINDINGS);
            return NULL;
        }
        if (!read_finding(findings[i], &finding, error))
            return NULL;
        g_autofree char *text = format_finding(&finding);
        g_autofree char *rule = broken_rule(rules, &finding, &tolerated[finding.item]);
        g_string_append_printf(stored, "%s%s", i ? " " : "", text);
        if (rule) {
            g_autofree char *detail = qc_phrase_join(text, ": ", rule);
            qc_defects_add(defects, qc_cosmetic_items[finding.item].name, -1, -1, detail)
                ->severity = QC_DEFECT_MINOR;
        }
    }
    return g_strdup(stored->str);
}
