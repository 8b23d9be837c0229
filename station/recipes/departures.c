#include "station/recipes/departures.h"

#include "tests_seq/controllers/init_list.h"
#include "tests_seq/profile/profile_ini.h"

/* The bytes that are sent: in pasted code, a line end or a #define can change them. */
static void add_init(QcTerms *terms, const QcProfile *profile, QcSupply supply)
{
    GBytes *init = profile->modes[supply].init;
    g_autofree char *key = g_strconcat("profile.", qc_supply_names[supply], ".init", NULL);
    g_autofree char *hex = qc_init_hex(g_bytes_get_data(init, NULL), g_bytes_get_size(init));
    qc_terms_set(terms, key, hex);
}

static void add_profile(QcTerms *terms, const QcRecipe *recipe)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse("", recipe->profile->text, NULL);
    for (const char *const *section = qc_ini_sections(ini); *section; section++)
        if (!g_str_equal(*section, "errata"))
            qc_terms_add_section(terms, "profile.", ini, *section);
    for (QcSupply supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        if (qc_profile_offers(recipe->profile, supply))
            add_init(terms, recipe->profile, supply);
    qc_terms_set(terms, "profile.module.part_numbers", NULL);
}

/* Its name decides nothing, and any file can claim one. */
static void add_sequence(QcTerms *terms, const QcRecipe *recipe)
{
    g_autoptr(QcIni) ini = qc_ini_parse("", recipe->sequence->text, NULL);
    g_autoptr(GString) steps = g_string_new(NULL);
    for (const char *const *section = qc_ini_sections(ini); *section; section++) {
        qc_terms_add_section(terms, "sequence.", ini, *section);
        if (!g_str_equal(*section, "sequence"))
            g_string_append_printf(steps, "%s%s", steps->len ? ", " : "", *section);
    }
    qc_terms_set(terms, "sequence.sequence.name", NULL);
    qc_terms_set(terms, "sequence.steps", steps->str);
}

static QcTerms *terms_of(void (*add)(QcTerms *, const QcRecipe *), const QcRecipe *recipe)
{
    QcTerms *terms = qc_terms_new();
    add(terms, recipe);
    return terms;
}

static void add_all(QcTerms *terms, const QcRecipe *recipe)
{
    add_profile(terms, recipe);
    add_sequence(terms, recipe);
    qc_terms_set(terms, "bus", recipe->fixes_bus ? qc_bus_names[recipe->bus] : NULL);
    qc_terms_set(terms, "supply", recipe->fixes_supply ? qc_supply_names[recipe->supply] : NULL);
    qc_terms_set(terms, "serials", recipe->serials);
}

static GArray *compare(void (*add)(QcTerms *, const QcRecipe *), const QcRecipe *was,
                       const QcRecipe *now)
{
    g_autoptr(QcTerms) before = terms_of(add, was), after = terms_of(add, now);
    return qc_terms_compare(before, after);
}

GArray *qc_recipe_compare(const QcRecipe *was, const QcRecipe *now)
{
    return compare(add_all, was, now);
}

gboolean qc_profiles_agree(const QcProfile *one, const QcProfile *other)
{
    if (g_str_equal(one->text, other->text))
        return TRUE;
    g_autoptr(GArray) differences = compare(add_profile, &(QcRecipe){ one }, &(QcRecipe){ other });
    return differences->len == 0;
}

gboolean qc_sequences_agree(const QcSequence *one, const QcSequence *other)
{
    if (g_str_equal(one->text, other->text))
        return TRUE;
    g_autoptr(GArray) differences =
        compare(add_sequence, &(QcRecipe){ NULL, one }, &(QcRecipe){ NULL, other });
    return differences->len == 0;
}

QcDepartures *qc_departures_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

void qc_departures_add(QcDepartures *departures, const char *part, const char *what, QcTerms *terms)
{
    g_autofree char *digest = terms ? qc_terms_digest(terms) : NULL;
    g_ptr_array_add(departures, g_strconcat(part, " ", what, digest ? " #" : NULL, digest, NULL));
}

void qc_recipe_find_departures(const QcRecipe *pinned, const QcRecipe *used,
                               QcDepartures *departures)
{
    if (!qc_profiles_agree(pinned->profile, used->profile)) {
        g_autoptr(QcTerms) terms = terms_of(add_profile, used);
        g_autoptr(GArray) differences = compare(add_profile, pinned, used);
        g_autofree char *keys = qc_differences_name(differences, strlen("profile."));
        qc_departures_add(departures, "profile", keys, terms);
    }
    if (!used->sequence)
        return;
    if (!qc_sequences_agree(pinned->sequence, used->sequence)) {
        g_autoptr(QcTerms) terms = terms_of(add_sequence, used);
        qc_departures_add(departures, "sequence", used->sequence->name, terms);
    }
    if (pinned->fixes_bus && used->bus != pinned->bus)
        qc_departures_add(departures, "bus", qc_bus_names[used->bus], NULL);
    if (pinned->fixes_supply && used->supply != pinned->supply)
        qc_departures_add(departures, "supply", qc_supply_names[used->supply], NULL);
}

char *qc_departures_parts(const QcDepartures *departures)
{
    GString *parts = g_string_new(NULL);
    for (guint i = 0; i < departures->len; i++) {
        const char *line = departures->pdata[i];
        g_string_append_printf(parts, "%s%.*s", i ? ", " : "", (int)strcspn(line, " "), line);
    }
    return g_string_free(parts, parts->len == 0);
}
