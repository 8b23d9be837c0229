sources += files(
  'control_chart.c', 'gauge_anova.c', 'oc_curve.c', 'series.c', 'spc.c', 'statistics.c',
  'proposal.c',
)
