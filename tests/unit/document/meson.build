names = []
needs = formats_dep
