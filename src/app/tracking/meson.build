app_sources += files('tracking-group.c')
