names = ['editor']
needs = app_dep
