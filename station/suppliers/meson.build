sources += files(
  'corrective_action.c', 'lot_switching.c', 'lot_switching_guard.c', 'lot_switching_rules.c',
  'lot_switching_state.c', 'supplier_scorecard.c', 'suppliers.c',
)
