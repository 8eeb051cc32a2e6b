names = ['program', 'optimal']
needs = document_dep
