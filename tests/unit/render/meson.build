names = ['numbers', 'scene', 'sheet']
needs = render_dep
