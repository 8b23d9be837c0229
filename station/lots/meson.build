sources += files(
  'cosmetic.c', 'lot_corrections.c', 'lot_events.c', 'lot_open.c', 'lot_picks.c', 'lot_policy.c',
  'lot_switching.c', 'lot_switching_rules.c', 'lot_units.c', 'lots.c', 'sampling.c',
  'claims.c', 'glass_offer.c', 'lot_recipe.c', 'serials.c',
)
