#include "reports/mes/amqp/tcp.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

static void keep_result(GObject *resolver, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

static gboolean give_up(GCancellable *stop, gpointer lookup)
{
    g_cancellable_cancel(lookup);
    return G_SOURCE_REMOVE;
}

/* GInetAddress. The blocking call would wait as long as the name server likes. */
static GList *look_up(const char *host, gint64 deadline_us, GCancellable *stop, GError **error)
{
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GCancellable) lookup = g_cancellable_new();
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GSource) stopped = g_cancellable_source_new(stop);
    g_source_set_callback(stopped, G_SOURCE_FUNC(give_up), lookup, NULL);
    g_source_set_ready_time(stopped, deadline_us);
    g_source_attach(stopped, context);

    g_main_context_push_thread_default(context);
    g_resolver_lookup_by_name_async(resolver, host, lookup, keep_result, &result);
    while (!result)
        g_main_context_iteration(context, TRUE);
    g_main_context_pop_thread_default(context);
    g_source_destroy(stopped);
    if (!g_cancellable_is_cancelled(lookup))
        return g_resolver_lookup_by_name_finish(resolver, result, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "the name %s was not found in time", host);
    return NULL;
}

static GSocket *connect_to(GInetAddress *host, int port, gint64 patience_us, GCancellable *stop,
                           GError **error)
{
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new(host, (guint16)port);
    g_autoptr(GSocket) socket = g_socket_new(g_inet_address_get_family(host), G_SOCKET_TYPE_STREAM,
                                             G_SOCKET_PROTOCOL_TCP, error);
    if (!socket)
        return NULL;
    g_socket_set_blocking(socket, FALSE);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    g_autoptr(GError) cause = NULL;
    if (!g_socket_connect(socket, address, stop, &cause) &&
        !g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PENDING)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return NULL;
    }
    return g_socket_condition_timed_wait(socket, G_IO_OUT, MAX(patience_us, 0), stop, error) &&
                   g_socket_check_connect_result(socket, error)
               ? g_steal_pointer(&socket)
               : NULL;
}

GSocket *qc_tcp_connect(const char *host, int port, gint64 deadline_us, GCancellable *stop,
                        GError **error)
{
    GInetAddress *numeric = g_inet_address_new_from_string(host);
    g_autolist(GInetAddress) addresses =
        numeric ? g_list_prepend(NULL, numeric) : look_up(host, deadline_us, stop, error);
    GSocket *socket = NULL;
    /* Each address gets its share of the time, so that a silent one does not hide the next. */
    for (GList *each = addresses; each && !socket; each = each->next)
        socket = connect_to(each->data, port,
                            (deadline_us - g_get_monotonic_time()) / g_list_length(each), stop,
                            each->next ? NULL : error);
    return socket;
}
