own += libpq
sources += files(
  'hub_chains.c', 'hub_pull.c', 'hub_push.c', 'hub_record.c', 'hub_row.c', 'hub_schema.c',
  'hub_stations.c', 'hub_verify.c', 'plant_state.c',
  libpq.found() ? 'hub_link.c' : 'hub_link_absent.c',
)
