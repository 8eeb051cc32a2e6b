app_sources += files(
  'playback-bar.c',
  'plot-view.c',
  'plots-pane.c',
  'timeline.c',
)
