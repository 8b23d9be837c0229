#include "station/recipes/parsed.h"

static GMutex lock;
static GHashTable *kept;

static char *key_of(const char *kind, const char *name, const char *encoding, const char *text)
{
    return g_strjoin("\n", kind, name, encoding ? encoding : "", text, NULL);
}

/* What is kept under @key. If that is nothing and @fresh is given, it is kept; else it is freed. */
static gconstpointer exchange(const char *key, gpointer fresh, GDestroyNotify free_fresh)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!kept)
        kept = g_hash_table_new(g_str_hash, g_str_equal);
    gconstpointer found = g_hash_table_lookup(kept, key);
    if (fresh && found)
        free_fresh(fresh);
    else if (fresh)
        g_hash_table_insert(kept, g_strdup(key), fresh);
    return found ? found : fresh;
}

const QcProfile *qc_parsed_profile(const char *name, const char *text, GError **error)
{
    g_autofree char *key = key_of("profile", name, NULL, text);
    const QcProfile *found = exchange(key, NULL, NULL);
    return found ? found
                 : exchange(key, qc_profile_parse(name, text, error),
                            (GDestroyNotify)qc_profile_free);
}

const QcSequence *qc_parsed_sequence(const char *name, const char *text, GError **error)
{
    g_autofree char *key = key_of("sequence", name, NULL, text);
    const QcSequence *found = exchange(key, NULL, NULL);
    return found ? found
                 : exchange(key, qc_sequence_parse(name, text, error),
                            (GDestroyNotify)qc_sequence_free);
}

const QcProfile *qc_parsed_keep_profile(QcProfile *profile)
{
    if (!profile)
        return NULL;
    g_autofree char *key =
        key_of("profile", profile->source, profile->guessed_encoding, profile->text);
    return exchange(key, profile, (GDestroyNotify)qc_profile_free);
}

const QcSequence *qc_parsed_keep_sequence(QcSequence *sequence)
{
    if (!sequence)
        return NULL;
    g_autofree char *key =
        key_of("sequence", sequence->name, sequence->guessed_encoding, sequence->text);
    return exchange(key, sequence, (GDestroyNotify)qc_sequence_free);
}
