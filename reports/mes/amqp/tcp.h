/* A TCP connection that is made by a deadline, the lookup of its name included. */
#pragma once

#include <gio/gio.h>

/* @deadline_us is monotonic, and @stop may be NULL. The socket does not block. */
GSocket *qc_tcp_connect(const char *host, int port, gint64 deadline_us, GCancellable *stop,
                        GError **error);
