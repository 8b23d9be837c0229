/* Writes the controller's RAM and reads it back, where the bus allows. */
#include "tests_seq/controllers/paged_ram.h"
#include "tests_seq/engine/identity.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

typedef guint8 Ram[QC_MOST_PAGES][QC_MOST_COLUMNS + 1];

/* Every place in a page gets another byte, and every page another order, so that a stuck address
 * line shows as well as a stuck bit. */
static guint8 test_byte(guint page, guint column, gboolean inverted)
{
    return (guint8)((column * 37 + page * 91 + 0x55) ^ (inverted ? 0xFF : 0));
}

static gboolean write_and_read(QcTestContext *test, gboolean inverted, Ram read, GError **error)
{
    guint columns = test->profile->controller->ram_columns;
    for (guint page = 0; page < test->profile->controller->ram_pages; page++) {
        guint8 bytes[QC_MOST_COLUMNS];
        for (guint column = 0; column < columns; column++)
            bytes[column] = test_byte(page, column, inverted);
        qc_panel_write_ram(&test->panel, page, 0, bytes, columns);
    }
    for (guint page = 0; page < test->profile->controller->ram_pages; page++)
        qc_panel_read_ram(&test->panel, page, 0, read[page], columns);
    return qc_context_send(test, error) && qc_context_poll(test, error);
}

static gboolean report_first_wrong(QcTestContext *test, gboolean inverted, Ram read)
{
    for (guint page = 0; page < test->profile->controller->ram_pages; page++)
        for (guint column = 0; column < test->profile->controller->ram_columns; column++) {
            guint8 written = test_byte(page, column, inverted), found = read[page][column + 1];
            if (found == written)
                continue;
            g_autofree char *detail =
                qc_phrase("page %u, column %u reads %02X after %02X was written", page, column,
                          found, written);
            qc_defects_add(test->record->defects, "ram_fault", -1, -1, detail);
            return TRUE;
        }
    return FALSE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcController *controller = test->profile->controller;
    if (!(controller->ram_read_buses & 1U << test->request->bus)) {
        qc_context_note(test, QC_OUTCOME_NOT_RUN, "the %s's RAM cannot be read over %s",
                        controller->name, qc_bus_names[test->request->bus]);
        return TRUE;
    }
    /* An empty socket reads the same. What the silence means is settled by whether it lights. */
    if (qc_identity_is_silent(test)) {
        qc_context_note(test, QC_OUTCOME_NOT_RUN, "the module does not acknowledge");
        return TRUE;
    }
    if (!qc_context_leave_picture(test, error))
        return FALSE;
    for (gboolean inverted = FALSE; inverted <= TRUE; inverted++) {
        Ram read;
        if (!write_and_read(test, inverted, read, error))
            return FALSE;
        if (report_first_wrong(test, inverted, read))
            break;
    }
    /* Columns beside the glass are left dark, as after power-up. */
    qc_panel_clear(&test->panel);
    return qc_context_send(test, error);
}

const QcStepClass qc_ram_step = {
    .name = "ram",
    .title = N_("RAM"),
    .needs = QC_STEP_ON,
    .run = run,
};
