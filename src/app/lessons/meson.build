app_sources += files(
  'lesson-panel.c',
  'lessons.c',
)
