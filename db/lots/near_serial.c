/* Finds a serial's other spellings by walking the index of serials, a character at a time. */
#include "common/text.h"
#include "db/core/statement.h"
#include "db/lots/units.h"

#define FULL_WIDTH_OFFSET 0xFEE0

gboolean qc_db_lot_has_serial(QcDb *db, const char *lot_id, const char *serial, gboolean *has,
                              GError **error)
{
    gint64 found = 0;
    gboolean read =
        qc_db_get_int(db, &found, error,
                      "SELECT 1 FROM results r WHERE serial = ? AND lot_id = ? AND NOT EXISTS "
                      "(SELECT 1 FROM valid_voids WHERE result_id = r.id) LIMIT 1",
                      serial, lot_id);
    *has = found != 0;
    return read;
}

typedef struct {
    QcDb *db;
    const char *lot_id, *serial;
    GString *spelt; /* so far */
    char *like;
    GError *error;
} Walk;

static gboolean starts_a_serial(Walk *walk)
{
    g_autoptr(QcStatement) row = qc_db_query(
        walk->db, "SELECT serial FROM results WHERE serial >= ? ORDER BY serial LIMIT 1",
        walk->spelt->str);
    gboolean starts =
        qc_statement_next(row) && g_str_has_prefix(qc_statement_text(row, 0), walk->spelt->str);
    return qc_statement_check(row, &walk->error) && starts;
}

/* Serials of one length, such as the hexadecimal 0A1B and A01B, differ by more than their zeros. */
static void try_whole(Walk *walk)
{
    g_autofree char *given = qc_text_name(walk->serial), *found = qc_text_name(walk->spelt->str);
    gboolean has = FALSE;
    if (!g_str_equal(walk->serial, walk->spelt->str) &&
        (strlen(given) != strlen(found) || g_str_equal(given, found)) &&
        qc_db_lot_has_serial(walk->db, walk->lot_id, walk->spelt->str, &has, &walk->error) && has)
        walk->like = g_strdup(walk->spelt->str);
}

static void go_on(Walk *walk, const char *rest, gboolean in_number);

static void try_character(Walk *walk, gunichar character, const char *rest, gboolean in_number)
{
    gboolean has_wide_form = character > ' ' && character <= '~';
    gsize length = walk->spelt->len;
    for (int wide = 0; wide <= has_wide_form && !walk->like && !walk->error; wide++) {
        g_string_append_unichar(walk->spelt, character + (wide ? FULL_WIDTH_OFFSET : 0));
        if (starts_a_serial(walk))
            go_on(walk, rest, in_number);
        g_string_truncate(walk->spelt, length);
    }
}

static void go_on(Walk *walk, const char *rest, gboolean in_number)
{
    while (!in_number && rest[0] == '0' && g_ascii_isdigit(rest[1]))
        rest++;
    if (!*rest) {
        try_whole(walk);
        return;
    }
    gunichar character = g_utf8_get_char(rest);
    gunichar other_case =
        g_unichar_isupper(character) ? g_unichar_tolower(character) : g_unichar_toupper(character);
    try_character(walk, character, g_utf8_next_char(rest), g_ascii_isdigit(*rest));
    if (other_case != character)
        try_character(walk, other_case, g_utf8_next_char(rest), FALSE);
    if (!in_number && g_ascii_isdigit(*rest))
        try_character(walk, '0', rest, FALSE);
}

gboolean qc_db_near_serial(QcDb *db, const char *lot_id, const char *serial, char **like,
                           GError **error)
{
    g_autofree char *folded = qc_text_fold(serial);
    g_autoptr(GString) spelt = g_string_new(NULL);
    Walk walk = { db, lot_id, serial, spelt };
    go_on(&walk, folded, FALSE);
    *like = walk.like;
    if (walk.error)
        g_propagate_error(error, walk.error);
    return !walk.error;
}
