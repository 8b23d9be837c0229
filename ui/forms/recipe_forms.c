#include "ui/forms/recipe_forms.h"

#include "common/text.h"
#include "station/lots/lot_units.h"
#include "station/recipes/choice.h"
#include "station/records.h"
#include "ui/forms/dialog.h"
#include "ui/page.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

/* The first item of both choices is "any". */
static const char *chosen(QcFields *fields, const char *id, const char *const *names)
{
    guint index = qc_field_index(fields, id);
    return index > 0 ? names[index - 1] : "any";
}

static gboolean submit_release(QcStation *station, QcFields *fields, GError **error)
{
    QcRecipeChoice choice = { .module = qc_field(fields, "module"),
                              .sequence = qc_field(fields, "sequence"),
                              .bus = chosen(fields, "bus", qc_bus_names),
                              .supply = chosen(fields, "supply", qc_supply_names),
                              .serials = qc_field(fields, "serials") };
    g_autoptr(QcRecipe) draft = qc_recipe_draft(station, &choice, error);
    return draft && qc_recipe_release(station, draft, qc_field(fields, "reason"), error) > 0;
}

static char *release_note(const QcRecipeReview *review)
{
    const guint most_shown = 4;
    g_autofree char *rejudged = qc_rejudged_words(&review->rejudged);
    GString *note = g_string_new(NULL);
    g_string_printf(note,
                    _("%s, with its profile and the station’s settings as they are here. It "
                      "holds for lots opened from now on."),
                    review->draft->profile->id);
    for (guint i = 0; i < MIN(review->changes->len, most_shown); i++) {
        const QcDifference *each = &g_array_index(review->changes, QcDifference, i);
        g_autofree char *was = qc_text_excerpt(each->was ? each->was : "–");
        g_autofree char *now = qc_text_excerpt(each->now ? each->now : "–");
        g_string_append_printf(note, "\n%s: %s → %s", each->key, was, now);
    }
    if (review->changes->len > most_shown) {
        g_string_append_c(note, '\n');
        g_string_append_printf(note, _("Recipes lists all differences: %u."), review->changes->len);
    }
    if (rejudged)
        g_string_append_printf(note, "\n%s", rejudged);
    return g_string_free(note, FALSE);
}

void qc_form_release(const QcRecipeReview *review, const char *const *sequences)
{
    static const QcForm form = { "release", N_("Release a recipe"), N_("Release"),
                                 .submit = submit_release };
    const QcRecipe *draft = review->draft;
    g_autofree char *note = release_note(review);
    const char *buses[QC_BUS_COUNT + 2] = { _("Each test chooses") };
    memcpy(buses + 1, qc_bus_names, QC_BUS_COUNT * sizeof *buses);
    QcDialog *dialog = qc_dialog_open(&form, note);
    qc_choice_fill_words(qc_dialog_widget(dialog, "sequence"), sequences);
    qc_choice_fill(qc_dialog_widget(dialog, "bus"), buses);
    adw_combo_row_set_selected(qc_dialog_widget(dialog, "bus"),
                               draft->fixes_bus ? draft->bus + 1 : 0);
    adw_combo_row_set_selected(qc_dialog_widget(dialog, "supply"),
                               draft->fixes_supply ? draft->supply + 1 : 0);
    qc_dialog_set(dialog, "module", draft->profile->id);
    qc_dialog_set(dialog, "sequence", draft->sequence->name);
    qc_dialog_set(dialog, "serials", draft->serials);
}

static gboolean submit_withdrawal(QcStation *station, QcFields *fields, GError **error)
{
    return qc_recipe_withdraw(station, qc_field(fields, "module"), qc_field(fields, "text"), error);
}

void qc_form_withdraw(const char *module)
{
    static const QcForm form = { "one_field", N_("Withdraw the recipe"), N_("Withdraw"),
                                 .submit = submit_withdrawal };
    qc_dialog_set(
        qc_dialog_open(&form,
                       _("The revision before comes back into force. Open lots keep theirs.")),
        "module", module);
}

static gboolean submit_deviation(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, qc_field(fields, "lot"), error);
    g_autoptr(QcRecipe) pinned = lot ? qc_lot_recipe(station, lot, error) : NULL;
    QcRecipeChoice choice = { .sequence = qc_field(fields, "sequence") };
    g_autoptr(QcRecipe) varied = pinned ? qc_recipe_vary(pinned, &choice, error) : NULL;
    return varied && qc_lot_deviate(station, lot->id, varied, qc_field(fields, "text"), error);
}

static void show_lot(QcFields *fields)
{
    qc_page_show_lot(qc_field(fields, "lot"));
}

void qc_form_deviate(const QcLot *lot, const char *sequence)
{
    static const QcForm form = { "one_field", N_("Deviate from the recipe"), N_("Save"),
                                 .submit = submit_deviation, .done = show_lot };
    g_autofree char *note = g_strdup_printf(_("The rest of this lot is tested with the sequence "
                                              "%s. Its reports will say so, in your name."),
                                            sequence);
    QcDialog *dialog = qc_dialog_open(&form, note);
    qc_dialog_set(dialog, "lot", lot->id);
    qc_dialog_set(dialog, "sequence", sequence);
}

static gboolean submit_set_aside(QcStation *station, QcFields *fields, GError **error)
{
    return qc_unit_set_aside(station, qc_field(fields, "lot"), qc_field(fields, "serial"),
                             qc_field(fields, "reason"), error);
}

void qc_form_set_aside(const QcLot *lot)
{
    static const QcForm form = { "set_aside", N_("Set an unresolved unit aside"),
                                 N_("Set it aside"), .submit = submit_set_aside };
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < lot->unresolved->len; i++)
        g_strv_builder_add(builder, lot->unresolved->pdata[i]);
    g_auto(GStrv) serials = g_strv_builder_end(builder);
    QcDialog *dialog = qc_dialog_open(
        &form, _("A supervisor says why it gets no verdict. It is not released with the lot."));
    qc_choice_fill(qc_dialog_widget(dialog, "serial"), (const char *const *)serials);
    qc_dialog_set(dialog, "lot", lot->id);
}
