#include "station/lots/serials.h"

#include "db/accounts.h"
#include "db/lots/store.h"
#include "db/lots/units.h"
#include "station/lots/claims.h"
#include "station/lots/lot_recipe.h"
#include "station/receiving/scan.h"

#include <glib/gi18n.h>

#define NAMED_SERIALS 10

char *qc_serials_name(const GPtrArray *serials)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(serials->len, NAMED_SERIALS); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (const char *)serials->pdata[i]);
    return serials->len > NAMED_SERIALS
               ? g_strdup_printf(_("%s and %u more"), text->str, serials->len - NAMED_SERIALS)
               : g_strdup(text->str);
}

/* Other lots and badges may well be numbered 1, 2, 3, like the units. */
static gboolean is_distinctive(const char *text)
{
    return strlen(text) > (text[strspn(text, "0123456789")] ? 1 : 4);
}

static gboolean is_among(char *const *names, const char *text)
{
    for (; names && *names; names++)
        if (g_ascii_strcasecmp(*names, text) == 0)
            return TRUE;
    return FALSE;
}

static gboolean is_part_number(QcStation *station, const QcLot *lot, const char *text)
{
    g_auto(GStrv) ids = qc_profile_list();
    const QcProfile *profile = qc_lot_profile(station, lot, NULL);
    return g_ascii_strcasecmp(lot->module, text) == 0 || is_among(ids, text) ||
           (profile && is_among(profile->part_numbers, text));
}

/* A unit's own label may be in the same code, with a serial and no quantity. */
static gboolean is_box_label(const char *text)
{
    g_autoptr(QcScan) scan = qc_scan_parse(text, NULL);
    if (!scan || scan->format == QC_SCAN_PLAIN)
        return strstr(text, "[)>") != NULL;
    return !scan->fields[QC_SCAN_SERIAL] || scan->quantity > 1;
}

/* @what becomes what else the scan is, or NULL. */
static gboolean find_other_meaning(QcStation *station, const QcLot *lot, const char *serial,
                                   const char **what, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean names_lot = FALSE;
    g_autoptr(QcAccount) account = NULL;
    if (is_distinctive(serial) && !(qc_db_lot_name_taken(db, serial, &names_lot, error) &&
                                    qc_db_account_find(db, serial, &account, error)))
        return FALSE;
    if (names_lot || (is_distinctive(serial) && g_ascii_strcasecmp(serial, lot->name) == 0))
        *what = _("a lot's name");
    else if (is_part_number(station, lot, serial))
        *what = _("a part number");
    else if (account && !g_strcmp0(account->badge, serial))
        *what = _("a badge");
    else if (is_box_label(serial))
        *what = _("a box's label");
    return TRUE;
}

static gboolean check_no_doubt(QcStation *station, const QcLot *lot, const char *serial,
                               QcDoubt *doubt, GError **error)
{
    const char *what = NULL;
    g_autofree char *like = NULL;
    if (!find_other_meaning(station, lot, serial, &what, error) ||
        !qc_db_near_serial(qc_station_db(station), lot->id, serial, &like, error))
        return FALSE;
    doubt->kind = what ? QC_DOUBT_OTHER_LABEL : like ? QC_DOUBT_NEAR_MATCH : QC_DOUBT_NONE;
    if (what)
        return qc_fail(error, QC_ERROR_REFUSED, _("%s is %s; scan the unit's own serial"), serial,
                       what);
    g_strlcpy(doubt->like, like ? like : "", sizeof doubt->like);
    return !like || qc_fail(error, QC_ERROR_REFUSED,
                            _("%s is nearly %s, which lot %s has already; if it is that unit, "
                              "give that serial"),
                            serial, like, lot->name);
}

static gboolean check_pattern(const QcLot *lot, const char *serial, GError **error)
{
    if (!lot->serials)
        return TRUE;
    g_autofree char *whole = g_strdup_printf("\\A(?:%s)\\z", lot->serials);
    g_autoptr(GRegex) regex = g_regex_new(whole, 0, 0, NULL);
    return (regex && g_regex_match(regex, serial, 0, NULL)) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("%s is no serial of %s, whose recipe has the pattern %s"), serial, lot->module,
                   lot->serials);
}

static gboolean check_room(QcDb *db, const QcLot *lot, GError **error)
{
    gboolean full = FALSE;
    if (!qc_db_lot_is_full(db, lot, qc_claims_count_new(db, lot), &full, error))
        return FALSE;
    if (full && lot->unresolved->len > 0) {
        g_autofree char *names = qc_serials_name(lot->unresolved);
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("lot %s has %u units and as many serials already, with the unresolved %s"),
                       lot->name, lot->size, names);
    }
    return !full || qc_fail(error, QC_ERROR_REFUSED,
                            _("lot %s has %u units and as many serials already; a supervisor can "
                              "void the results of a wrong one"),
                            lot->name, lot->size);
}

gboolean qc_serial_check(QcStation *station, const QcLot *lot, const char *serial, gboolean vouched,
                         QcDoubt *doubt, gboolean *is_new, GError **error)
{
    QcDb *db = qc_station_db(station);
    QcStanding standing = { 0 };
    gboolean met = FALSE;
    if (!qc_db_standing(db, lot->id, serial, &standing, error) ||
        !qc_db_lot_has_serial(db, lot->id, serial, &met, error))
        return FALSE;
    *is_new = !standing.tested && !standing.seen && !qc_lot_is_unresolved(lot, serial);
    /* An outgoing sample's serials are those of its production lot. */
    if (!met && !lot->source_id &&
        !((vouched || check_no_doubt(station, lot, serial, doubt, error)) &&
          check_pattern(lot, serial, error)))
        return FALSE;
    return !*is_new || check_room(db, lot, error);
}
