#include "station/sockets/virtual_lab.h"

#include "fixtures/benches/bench_kinds.h"
#include "fixtures/lab/lab_settings.h"
#include "fixtures/virtual/lab/lab_board.h"

static const char *usual_model(const QcLabSettings *settings, QcLabRole role)
{
    if (role > QC_LAB_PANEL_SUPPLY)
        return "34461A";
    gboolean shared = qc_lab_settings_share_supply(settings);
    if (settings->roles[QC_LAB_VDD_METER + role].address)
        return "E36312A";
    return shared ? "B2902" : "2450";
}

/* A model of the station file's gets the twin of the one that it is like, under its own name. */
static QcVirtualInstrument twin_of(const QcLabSettings *settings, QcLabRole role, GPtrArray *texts)
{
    const QcInstrumentSettings *own = &settings->roles[role];
    const QcModel *model = own->model;
    QcVirtualInstrument twin = { own->address, model ? model->name : usual_model(settings, role),
                                 NULL, own->serial_number, own->channel };
    if (model && model->like) {
        char *identity = g_strdup_printf("%s,%s,#,1.0", model->makers[0], model->identities[0]);
        g_ptr_array_add(texts, identity);
        twin.model = model->like->name;
        twin.identity = identity;
    }
    return twin;
}

QcVirtualBench *qc_virtual_bench_for(const QcWiring *wiring, QcVirtualConfig config)
{
    if (wiring->kind != &qc_lab_bench)
        return qc_virtual_bench_new(&config);
    const QcLabSettings *settings = wiring->own;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    QcVirtualLab lab = { .relays = wiring->controls[QC_PIN_VCC_ON] != 0,
                         .mains_hz = settings->mains_hz };
    for (QcLabRole role = 0; role < QC_LAB_ROLES; role++)
        lab.places[role] = twin_of(settings, role, texts);
    config.lab = &lab;
    return qc_virtual_bench_new(&config);
}
