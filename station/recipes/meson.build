sources += files(
  'choice.c', 'departures.c', 'parsed.c', 'recipe.c', 'review.c', 'revisions.c',
  'settings_pin.c', 'signed_document.c',
  'rejudge.c', 'terms.c',
)
