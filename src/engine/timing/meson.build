engine_sources += files()
subdir('jerk')
