#include "common/files/resource.h"

#include <gio/gio.h>
#include <stdlib.h>

/* Generated. Naming it here is what pulls the data out of the static library. */
GResource *qc_data_get_resource(void);

char *qc_resource_text(const char *name)
{
    g_autofree char *path = g_strconcat("/org/oledqc/", name, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(qc_data_get_resource(), path, 0, NULL);
    return bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}

static int compare_names(const void *left, const void *right)
{
    return g_strcmp0(*(char *const *)left, *(char *const *)right);
}

GStrv qc_resource_list(const char *folder)
{
    g_autofree char *path = g_strconcat("/org/oledqc/", folder, NULL);
    GStrv names = g_resource_enumerate_children(qc_data_get_resource(), path, 0, NULL);
    if (!names)
        return g_new0(char *, 1);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}
