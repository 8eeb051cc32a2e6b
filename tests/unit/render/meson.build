names = ['nib', 'numbers', 'palette', 'png', 'scene', 'sheet']
needs = render_dep
