#include "common/child_environment.h"

static GMutex lock;
static GHashTable *withheld; /* a set of names; it lasts as long as the environment does */

void qc_child_environment_withhold(const char *name)
{
    if (!name || !g_getenv(name))
        return;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!withheld)
        withheld = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_add(withheld, g_strdup(name));
}

GStrv qc_child_environment(void)
{
    g_auto(GStrv) names = g_listenv();
    GStrv environment = g_get_environ();
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    for (GStrv name = names; *name; name++)
        if (g_str_has_prefix(*name, "OLEDQC_") || g_str_equal(*name, "PGPASSWORD") ||
            (withheld && g_hash_table_contains(withheld, *name)))
            environment = g_environ_unsetenv(environment, *name);
    return environment;
}
