/* The files that are compiled in, by their path under data/: "modules/UT-0206-P05.ini". */
#pragma once

#include <glib.h>

/* NULL if there is none. */
char *qc_resource_text(const char *name);
/* The names in a folder such as "modules", sorted; empty if there is none. */
GStrv qc_resource_list(const char *folder);
