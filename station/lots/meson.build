sources += files(
  'claims.c', 'cosmetic.c', 'glass_offer.c', 'lot_corrections.c', 'lot_events.c', 'lot_open.c',
  'lot_picks.c', 'lot_policy.c', 'lot_recipe.c', 'lot_units.c', 'lots.c', 'sampling.c', 'serials.c',
)
