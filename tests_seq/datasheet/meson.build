sources += files(
  'datasheet.c', 'draft.c', 'facts.c', 'figures.c', 'findings.c', 'line_tokens.c', 'pdf_text.c',
  'row_meaning.c', 'row_values.c', 'rows.c', 'search.c',
)
