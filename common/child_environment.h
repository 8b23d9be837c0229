/* The environment of the programs that the station starts. Any thread. */
#pragma once

#include <glib.h>

/* Says that the variable @name holds a secret. NULL is ignored. */
void qc_child_environment_withhold(const char *name);
/* Our own environment without those variables, PGPASSWORD and OLEDQC_*, where the PINs are. */
GStrv qc_child_environment(void);
