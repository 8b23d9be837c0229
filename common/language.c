#include "common/language.h"

#include "common/locale_dir.h"
#include <glib/gi18n.h>
#include <string.h>

#define MO_MAGIC 0x950412DE

/* From each translation to its English. Filled before any other thread runs. */
static GHashTable *sources;

static char *catalogue_path(const char *folder, const char *language)
{
    return g_build_filename(folder, language, "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);
}

/* Relative to the program, so that a build folder and a moved prefix both work. */
static char *find_catalogues(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    const char *places[] = { "po", "../po", "../share/locale" };
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *place = g_canonicalize_filename(places[i], folder);
        g_autofree char *catalogue = catalogue_path(place, "zh_CN");
        if (g_file_test(catalogue, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&place);
    }
    return g_strdup(QC_LOCALE_DIR);
}

static guint32 word_at(const char *bytes, gsize size, guint64 offset)
{
    guint32 word = 0;
    if (offset + sizeof word <= size)
        memcpy(&word, bytes + offset, sizeof word);
    return word;
}

/* gettext cannot list a catalogue's messages, so they are read from the file's table. */
static void learn_sources(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (!g_file_get_contents(path, &bytes, &size, NULL) || word_at(bytes, size, 0) != MO_MAGIC)
        return;
    guint64 count = MIN(word_at(bytes, size, 8), size), table = word_at(bytes, size, 12);
    for (guint64 i = 1; i < count; i++) {
        const char *english = bytes + MIN(word_at(bytes, size, table + 8 * i + 4), size);
        const char *translated = _(english);
        if (translated != english)
            g_hash_table_insert(sources, g_strdup(translated), g_strdup(english));
    }
}

void qc_language_start(const char *language)
{
    g_autofree char *asked = g_strdup(g_get_language_names()[0]);
    if (language && *language)
        g_setenv("LANGUAGE", language, TRUE);
    /* gettext translates nothing in the C locale, which is what a locale that was never generated
     * falls back to, and what messages are in where only LC_CTYPE is set. */
    g_autofree char *locale = g_strdup(setlocale(LC_ALL, ""));
    if (!locale || g_str_equal(setlocale(LC_MESSAGES, NULL), "C")) {
        setlocale(!locale || g_str_equal(locale, "C") ? LC_ALL : LC_MESSAGES, "C.UTF-8");
        g_setenv("LANGUAGE", asked, FALSE);
    }
    g_autofree char *catalogues = find_catalogues();
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    g_clear_pointer(&sources, g_hash_table_unref);
    sources = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (const char *const *name = g_get_language_names(); *name; name++) {
        g_autofree char *path = catalogue_path(catalogues, *name);
        learn_sources(path);
    }
}

const char *qc_language_source(const char *text)
{
    const char *english = sources ? g_hash_table_lookup(sources, text) : NULL;
    return english ? english : text;
}

QcEnglish qc_english_begin(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", NULL));
}

void qc_english_end(QcEnglish before)
{
    freelocale(uselocale(before));
}
