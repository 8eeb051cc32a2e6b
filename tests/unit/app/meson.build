names = []
needs = app_dep
