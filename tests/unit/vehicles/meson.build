names = []
needs = document_dep
