#include "ui/model/session.h"

#include "station/db_admin.h"
#include "station/recipes/revisions.h"
#include "station/recipes/settings_pin.h"

#include <glib/gi18n.h>

struct _QcSession {
    GObject parent;
    char *db_path, *failure;
    QcSettings *settings;
    QcWorkerPool *pool;
    QcWorker *db_worker, *lister, *slow_worker;
    QcUser user;
    GStrv modules; /* as last listed */
    QcSender *sender;
    gboolean mes_pinned; /* otherwise nothing is sent */
    QcDispatchStatus delivery;
};

G_DEFINE_FINAL_TYPE(QcSession, qc_session, G_TYPE_OBJECT)

static QcSession *session;

typedef struct {
    QcUser user;
    char *db_path, *share_warning;
    gboolean mes_pinned;
    gboolean opening; /* the first also lists the modules */
    GStrv modules;
} UserQuery;

static void user_query_free(gpointer data)
{
    UserQuery *user_query = data;
    g_free(user_query->user.name);
    g_free(user_query->db_path);
    g_free(user_query->share_warning);
    g_strfreev(user_query->modules);
    g_free(user_query);
}

static gboolean take_user_query(QcStation *station, gpointer data, GError **error)
{
    UserQuery *user_query = data;
    user_query->db_path = g_strdup(qc_station_path(station));
    if (user_query->opening && !(user_query->modules = qc_recipe_modules(station, error)))
        return FALSE;
    user_query->share_warning = qc_admin_share_warning(station);
    user_query->mes_pinned = qc_settings_mes_is_pinned(station);
    user_query->user.name = g_strdup(qc_station_user(station));
    user_query->user.signed_in = qc_station_is_signed_in(station);
    user_query->user.role = qc_station_role(station);
    user_query->user.permissions = qc_station_permissions(station);
    return qc_station_has_accounts(station, &user_query->user.has_accounts, error);
}

static void on_delivery_changed(QcSender *sender, gpointer unused)
{
    qc_sender_status(sender, &session->delivery);
    g_signal_emit_by_name(session, "changed");
}

static void start_sender(void)
{
    g_clear_pointer(&session->sender, qc_sender_stop);
    g_autoptr(QcSettings) unconnected = qc_settings_parse("", "", NULL);
    session->sender = qc_sender_start(session->db_path,
                                      (session->mes_pinned ? session->settings : unconnected)->mes,
                                      on_delivery_changed, NULL);
    qc_sender_status(session->sender, &session->delivery);
}

static void fail_to_open(const GError *error)
{
    session->failure = g_utf8_make_valid(error->message, -1);
    g_signal_emit_by_name(session, "changed");
}

static void user_query_taken(gpointer owner, gpointer data, const GError *error)
{
    UserQuery *user_query = data;
    if (error) {
        if (!qc_session_is_open())
            fail_to_open(error);
        return;
    }
    g_free(session->user.name);
    session->user = user_query->user;
    user_query->user.name = NULL;
    gboolean restart = !session->sender || session->mes_pinned != user_query->mes_pinned;
    session->mes_pinned = user_query->mes_pinned;
    if (!session->sender) {
        g_free(session->db_path);
        session->db_path = g_steal_pointer(&user_query->db_path);
        session->modules = g_steal_pointer(&user_query->modules);
    }
    if (restart)
        start_sender();
    g_signal_emit_by_name(session, "changed");
    if (user_query->share_warning)
        qc_session_notice(_("The database lies on a network share, where records can be lost. Move "
                            "it to a local disk."));
}

static void refresh_user(void)
{
    UserQuery *user_query = g_new0(UserQuery, 1);
    user_query->opening = !qc_session_is_open();
    qc_worker_run(session->db_worker,
                  (QcJob){ take_user_query, user_query_taken, NULL, user_query, user_query_free });
}

typedef struct {
    QcOfferModules offer;
    GStrv ids;
} Listing;

static void listing_free(gpointer data)
{
    g_strfreev(((Listing *)data)->ids);
    g_free(data);
}

static gboolean list_modules(QcStation *station, gpointer data, GError **error)
{
    ((Listing *)data)->ids = qc_recipe_modules(station, error);
    return ((Listing *)data)->ids != NULL;
}

static void modules_listed(gpointer owner, gpointer data, const GError *error)
{
    Listing *listing = data;
    if (error)
        return;
    g_strfreev(session->modules);
    session->modules = g_steal_pointer(&listing->ids);
    listing->offer(owner, (const char *const *)session->modules);
}

void qc_session_offer_modules(QcOfferModules offer, gpointer owner)
{
    Listing *listing = g_new0(Listing, 1);
    listing->offer = offer;
    offer(owner, (const char *const *)session->modules);
    qc_worker_run(session->db_worker,
                  (QcJob){ list_modules, modules_listed, owner, listing, listing_free });
}

static gint migration_percent = -1;

static gboolean announce_change(gpointer unused)
{
    if (session)
        g_signal_emit_by_name(session, "changed");
    return G_SOURCE_REMOVE;
}

/* On a worker's thread. */
static void note_migration(const char *path, double fraction)
{
    int percent = (int)(100 * fraction);
    if (g_atomic_int_exchange(&migration_percent, percent) != percent)
        g_idle_add(announce_change, NULL);
}

int qc_session_migration_percent(void)
{
    return g_atomic_int_get(&migration_percent);
}

void qc_session_start(const char *station_path, const char *db_path)
{
    g_autoptr(GError) error = NULL;
    session = g_object_new(QC_TYPE_SESSION, NULL);
    session->settings = qc_settings_load(station_path, NULL, &error);
    if (!session->settings) {
        fail_to_open(error);
        return;
    }
    qc_admin_show_migration(note_migration);
    session->pool = qc_worker_pool_new(session->settings, db_path);
    session->db_worker = qc_worker_new(session->pool, TRUE);
    session->lister = qc_worker_new(session->pool, FALSE);
    session->slow_worker = qc_worker_new(session->pool, FALSE);
    refresh_user();
}

void qc_session_end(void)
{
    g_clear_pointer(&session->pool, qc_worker_pool_free);
    g_clear_pointer(&session->sender, qc_sender_stop);
    g_clear_object(&session);
}

QcSession *qc_session_get(void)
{
    return session;
}

gboolean qc_session_is_open(void)
{
    return session->user.name != NULL;
}

const char *qc_session_failure(void)
{
    return session->failure;
}

QcSettings *qc_session_settings(void)
{
    return session->settings;
}

void qc_session_apply_settings(QcSettings *settings)
{
    qc_settings_unref(session->settings);
    session->settings = qc_settings_ref(settings);
    qc_worker_pool_set_settings(session->pool, settings);
    session->mes_pinned = FALSE; /* until the station has said so of these */
    start_sender();
    refresh_user();
    g_signal_emit_by_name(session, "changed");
}

const char *qc_session_db_path(void)
{
    return session->db_path;
}

const QcUser *qc_session_user(void)
{
    return &session->user;
}

gboolean qc_session_allows(QcPermission permission)
{
    return (session->user.permissions & 1U << permission) != 0;
}

QcWorkerPool *qc_session_pool(void)
{
    return session->pool;
}

QcWorker *qc_session_db_worker(void)
{
    return session->db_worker;
}

QcWorker *qc_session_lister(void)
{
    return session->lister;
}

QcWorker *qc_session_slow_worker(void)
{
    return session->slow_worker;
}

const QcDispatchStatus *qc_session_dispatch(void)
{
    return &session->delivery;
}

void qc_session_send_now(void)
{
    qc_sender_send_now(session->sender);
}

void qc_session_records_changed(void)
{
    qc_sender_wake(session->sender);
    refresh_user();
    g_signal_emit_by_name(session, "records-changed");
}

static gboolean sign_out(QcStation *station, gpointer unused, GError **error)
{
    qc_station_sign_out(station);
    return TRUE;
}

void qc_session_sign_out(void)
{
    qc_worker_run(session->db_worker, (QcJob){ sign_out, qc_session_report });
}

void qc_session_notice(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_signal_emit_by_name(session, "notice", valid);
}

void qc_session_report(gpointer owner, gpointer data, const GError *error)
{
    if (error)
        qc_session_notice("%s", error->message);
    qc_session_records_changed();
}

static void qc_session_finalize(GObject *object)
{
    QcSession *self = QC_SESSION(object);
    g_clear_pointer(&self->settings, qc_settings_unref);
    qc_dispatch_status_clear(&self->delivery);
    g_free(self->user.name);
    g_free(self->db_path);
    g_free(self->failure);
    g_strfreev(self->modules);
    G_OBJECT_CLASS(qc_session_parent_class)->finalize(object);
}

static void qc_session_class_init(QcSessionClass *class)
{
    GType type = G_TYPE_FROM_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_session_finalize;
    g_signal_new("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("records-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("plant-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("notice", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void qc_session_init(QcSession *self)
{
}
