#include "station/station.h"

#include <glib/gi18n.h>

#include "db/accounts.h"
#include "db/chain/documents.h"
#include "station/accounts/pin.h"

const char *const qc_role_names[] = { "operator", "supervisor", "engineer", NULL };

struct QcStation {
    QcSettings *settings;
    QcDb *db;
    char *user; /* NULL while nobody is signed in */
    QcRole role;
};

#define ROLE(name) (1u << QC_ROLE_##name)
static const struct {
    guint roles;
    const char *refusal;
} permissions[] = {
    [QC_MAY_TEST] = { ROLE(OPERATOR) | ROLE(SUPERVISOR) | ROLE(ENGINEER),
                      N_("this station has accounts, and this takes one") },
    [QC_MAY_SUPERVISE] = { ROLE(SUPERVISOR), N_("this takes a supervisor") },
    [QC_MAY_SET_UP] = { ROLE(ENGINEER), N_("this takes an engineer") },
    [QC_MAY_MANAGE] = { ROLE(SUPERVISOR) | ROLE(ENGINEER),
                        N_("this takes a supervisor or an engineer") },
};

char *qc_station_default_db_path(gboolean simulated)
{
    return g_build_filename(g_get_user_data_dir(), "oledqc",
                            simulated ? "simulated.db" : "results.db", NULL);
}

char *qc_station_db_path(const QcSettings *settings, const char *db_path)
{
    if (db_path || settings->db_path)
        return g_strdup(db_path ? db_path : settings->db_path);
    return qc_station_default_db_path(settings->simulated);
}

QcStation *qc_station_open(QcSettings *settings, const char *db_path, GError **error)
{
    g_autofree char *path = qc_station_db_path(settings, db_path);
    QcDb *db = qc_db_open(path, error);
    if (!db)
        return NULL;
    QcStation *station = g_new0(QcStation, 1);
    station->settings = qc_settings_ref(settings);
    station->db = db;
    return station;
}

QcStation *qc_station_reopen(const QcStation *station, GError **error)
{
    QcStation *copy = qc_station_open(station->settings, qc_db_path(station->db), error);
    if (copy)
        qc_station_copy_user(copy, station);
    return copy;
}

void qc_station_free(QcStation *station)
{
    if (!station)
        return;
    qc_db_free(station->db);
    qc_settings_unref(station->settings);
    g_free(station->user);
    g_free(station);
}

QcSettings *qc_station_settings(const QcStation *station)
{
    return station->settings;
}

QcDb *qc_station_db(const QcStation *station)
{
    return station->db;
}

const char *qc_station_path(const QcStation *station)
{
    return qc_db_path(station->db);
}

gboolean qc_station_has_accounts(QcStation *station, gboolean *has_accounts, GError **error)
{
    return qc_db_has_accounts(station->db, has_accounts, error);
}

static QcRole role_of(const QcAccount *account)
{
    for (QcRole role = 0; qc_role_names[role]; role++) {
        if (g_str_equal(account->role, qc_role_names[role]))
            return role;
    }
    return QC_ROLE_OPERATOR;
}

static gboolean badge_is_enough(const QcStation *station, const QcAccount *account,
                                const char *given)
{
    return station->settings->lots->badge_alone && role_of(account) == QC_ROLE_OPERATOR &&
           g_strcmp0(account->badge, given) == 0;
}

gboolean qc_station_sign_in(QcStation *station, const char *name_or_badge, const char *pin,
                            GError **error)
{
    g_autofree char *given = g_strdup(name_or_badge); /* it may be the name that is freed next */
    qc_station_sign_out(station);
    g_autoptr(QcAccount) account = NULL;
    if (!qc_db_account_find(station->db, given, &account, error))
        return FALSE;
    if (!account)
        return qc_fail(error, QC_ERROR_REFUSED, _("no account has that name or badge"));
    if (account->disabled)
        return qc_fail(error, QC_ERROR_REFUSED, _("the account of %s is disabled"), account->name);
    if (!pin || !*pin) {
        if (!badge_is_enough(station, account, given))
            return qc_fail(error, QC_ERROR_REFUSED, _("enter the PIN of %s"), account->name);
    } else if (!qc_pin_check(station->db, station->settings, account->name, pin, error)) {
        return FALSE;
    }
    station->user = g_strdup(account->name);
    station->role = role_of(account);
    return TRUE;
}

void qc_station_sign_out(QcStation *station)
{
    g_clear_pointer(&station->user, g_free);
    station->role = QC_ROLE_OPERATOR;
}

void qc_station_copy_user(QcStation *station, const QcStation *other)
{
    char *user = g_strdup(other->user);
    g_free(station->user);
    station->user = user;
    station->role = other->role;
}

gboolean qc_station_is_signed_in(const QcStation *station)
{
    return station->user != NULL;
}

const char *qc_station_user(const QcStation *station)
{
    return station->user ? station->user : g_get_user_name();
}

QcRole qc_station_role(const QcStation *station)
{
    return station->role;
}

gboolean qc_station_allows(QcStation *station, QcPermission permission, GError **error)
{
    const char *refusal = _(permissions[permission].refusal);
    if (!station->user) {
        gboolean has_accounts = FALSE;
        return qc_db_has_accounts(station->db, &has_accounts, error) &&
               (!has_accounts ||
                qc_fail(error, QC_ERROR_REFUSED, _("%s; sign in first (--user NAME)"), refusal));
    }
    g_autoptr(QcAccount) account = NULL;
    if (!qc_db_account_find(station->db, station->user, &account, error))
        return FALSE;
    if (!account || account->disabled)
        return qc_fail(error, QC_ERROR_REFUSED, _("the account of %s is disabled"), station->user);
    station->role = role_of(account);
    return (permissions[permission].roles & (1u << station->role)) ||
           qc_fail(error, QC_ERROR_REFUSED, _("%s, and %s is signed in as %s"), refusal,
                   station->user, account->role);
}

guint qc_station_permissions(QcStation *station)
{
    guint granted = 0;
    for (guint permission = 0; permission < G_N_ELEMENTS(permissions); permission++)
        granted |= qc_station_allows(station, permission, NULL) ? 1U << permission : 0;
    return granted;
}

QcStamp qc_station_stamp(const QcStation *station)
{
    return qc_stamp_now(station->settings->name, qc_station_user(station));
}

gboolean qc_station_add_document(QcStation *station, const char *kind, const char *subject,
                                 const char *json_body, GBytes *attachment, GError **error)
{
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcDocument document = { .kind = (char *)kind,
                            .subject = (char *)subject,
                            .simulated = station->settings->simulated,
                            .stamp = stamp,
                            .body = (char *)json_body,
                            .attachment = attachment };
    return qc_db_document_add(station->db, &document, error);
}
