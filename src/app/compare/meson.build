app_sources += files(
  'compare-panel.c',
  'compare-table.c',
  'comparer.c',
  'why-view.c',
)
