sources += files(
  'company.c', 'endurance_pdf.c', 'gauge_pdf.c', 'lot_cover.c', 'lot_failures.c', 'lot_pdf.c',
  'lot_survey.c', 'lot_units.c', 'ncr_pdf.c', 'page_parts.c', 'pages.c', 'pdf_file.c', 'pictures.c',
  'spc_pdf.c',
)
