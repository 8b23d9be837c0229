/* Describes a module of the user's own to the virtual bench, which knows only the shipped five. */
#pragma once

#include "fixtures/virtual/module/module.h"
#include "tests_seq/profile/profile.h"

/* The result borrows from @profile. */
QcVirtualModule qc_virtual_module_of(const QcProfile *profile);
