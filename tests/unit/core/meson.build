names = ['advice', 'analysis', 'audit', 'profile', 'schedule', 'timings', 'torture']
needs = document_dep
