sources += files(
  'claims.c', 'corrective_action.c', 'cosmetic.c', 'glass_offer.c', 'lot_corrections.c',
  'lot_events.c', 'lot_open.c', 'lot_picks.c', 'lot_policy.c', 'lot_recipe.c', 'lot_switching.c',
  'lot_switching_guard.c', 'lot_switching_rules.c', 'lot_switching_state.c', 'lot_units.c',
  'lots.c', 'sampling.c', 'serials.c', 'suppliers.c',
  'supplier_scorecard.c',
)
