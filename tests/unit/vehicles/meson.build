names = ['arms', 'channels', 'omni', 'simulation', 'stops', 'zones']
needs = document_dep
