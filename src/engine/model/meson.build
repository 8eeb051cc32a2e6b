engine_sources += files('field.c', 'limit.c', 'record.c', 'route.c')
