names = []
needs = render_dep
