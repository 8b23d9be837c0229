sources += files(
  'endurance_pdf.c', 'gauge_pdf.c', 'label.c', 'lot_cover.c', 'lot_pdf.c', 'lot_units.c',
  'page_parts.c', 'pages.c', 'pdf_file.c', 'spc_pdf.c',
)
