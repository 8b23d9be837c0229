/* Precompiled, as common/pch/libraries.h is. */
#include <adwaita.h>
#include <json-glib/json-glib.h>
