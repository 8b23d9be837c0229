sources += files(
  'recipe.c',
)
