sources += files(
  'scorecard.c', 'scorecard_json.c', 'scorecard_pdf.c', 'scorecard_words.c', 'scorecard_xlsx.c',
)
