sources += files(
  'b2mml.c', 'cfx.c', 'cfx_checks.c', 'cfx_envelope.c', 'cfx_station.c', 'cfx_validation.c',
  'csv.c', 'lot_facts.c', 'native_json.c', 'spc_json.c',
  'unit_table.c', 'writer.c', 'xlsx.c', 'xlsx_writer.c', 'xml_text.c',
)
