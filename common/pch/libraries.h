/* Precompiled, since these headers take longer to parse than most files take to compile. Each file
 * still includes what it uses: clang-tidy runs without this. */
#include <gio/gio.h>
#include <json-glib/json-glib.h>
