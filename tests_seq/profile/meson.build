sources += files(
  'carrier.c',
  'draft_state.c', 'limit_text.c', 'profile.c', 'profile_draft.c', 'profile_ini.c', 'profile_tables.c',
  'search_path.c', 'sequence.c', 'site_plan.c',
)
