sources += files(
  'axes.c', 'canvas.c', 'chart_counts.c', 'chart_lines.c', 'chart_series.c',
)
