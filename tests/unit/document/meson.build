subdir('../../fuzz')
names = ['corpus', 'csv', 'edits', 'files', 'history', 'json', 'project', 'quantity', 'schema']
needs = [fuzz_dep, dependency('json-glib-1.0', include_type: 'system')]
