/* The [mes] section of the station file. It names where secrets are kept and never holds one. */
#pragma once

#include "common/ini/ini.h"

typedef enum { QC_MES_JSON, QC_MES_B2MML, QC_MES_CFX } QcMesFormat;
typedef enum { QC_MES_PER_UNIT, QC_MES_PER_LOT } QcMesPer;
typedef struct QcMesScheme QcMesScheme;

/* The values of the keys `format` and `per`, in the enums' order; NULL-terminated. */
extern const char *const qc_mes_format_names[];
extern const char *const qc_mes_per_names[];

/* The keys NAME_file and NAME_env. At most one is set. */
typedef struct {
    char *file, *env;
} QcSecretSource;

/* Fields are named as their keys. Strings are NULL where unset, and paths are absolute. */
typedef struct QcMesSettings {
    char *url;          /* or a folder's path; NULL: no MES */
    QcMesFormat format; /* in which messages are queued */
    QcMesPer per;
    gboolean allow_simulated;
    gboolean backfill; /* also send what was stored while no MES was configured */
    double timeout_s;  /* key `timeout`: the longest silence that is waited out */

    char *receipt; /* what an answer must hold for the message to count as delivered */

    QcSecretSource token; /* bearer */
    char *user;           /* basic, or the SFTP login */
    QcSecretSource password;
    char *ca_file, *client_cert, *client_key;
    char *ssh_key, *known_hosts;
    QcSecretSource key_password; /* of client_key or ssh_key */
    char *proxy, *proxy_user;
    QcSecretSource proxy_password;
    char *virtual_host;
    char *tls_name; /* what the server's certificate must be for, if not the URL's host */
    gboolean gzip;
    double heartbeat_s;

    /* Set by qc_mes_settings_identify(). */
    char *handle; /* the station's name in CFX */
    gboolean simulated;

    /* The same for check_url, with the keys that start with "check_"; NULL if that is not set. Its
     * timeout bounds the whole of a question. */
    struct QcMesSettings *check;

    /* Derived from the URL. */
    gboolean diverted;         /* it is not the station file's */
    const QcMesScheme *scheme; /* NULL without a URL */
    char *folder;              /* the drop folder */
    char *shown_url;           /* for people and logs: without the query, which may hold a secret */
    char *origin;              /* scheme://host:port */
    char *host;                /* NULL for a folder */
    int port;
    char *address; /* of AMQP */
} QcMesSettings;

/* Without a [mes] section, gives the defaults and no URL. @ini may be NULL. */
QcMesSettings *qc_mes_settings_read(QcIni *ini, GError **error);
QcMesSettings *qc_mes_settings_copy(const QcMesSettings *settings);
void qc_mes_settings_free(QcMesSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcMesSettings, qc_mes_settings_free)

/* Says which station this is, for the messages that report no stored event. */
void qc_mes_settings_identify(QcMesSettings *settings, const char *station, gboolean simulated,
                              gboolean visual_only);

/* Points the settings elsewhere. The token, password and client certificate of one server are
 * dropped rather than shown to another. */
gboolean qc_mes_settings_set_url(QcMesSettings *settings, const char *url, GError **error)
    QC_MUST_CHECK;

static inline gboolean qc_secret_source_is_set(const QcSecretSource *source)
{
    return source->file || source->env;
}
