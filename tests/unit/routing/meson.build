names = ['clearance', 'maps', 'router']
needs = formats_dep
