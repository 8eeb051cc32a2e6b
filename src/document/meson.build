document_sources = files(
  'decode.c',
  'document.c',
  'edits.c',
  'error.c',
  'export-settings.c',
  'field-read.c',
  'files.c',
  'json-writer.c',
  'json.c',
  'layout.c',
  'project-edits.c',
  'project-read.c',
  'project-set.c',
  'project-validate.c',
  'project-write.c',
  'project.c',
  'quantity.c',
  'units.c',
)
document_dep = declare_dependency(
  link_with: static_library('document', document_sources, dependencies: engine_dep),
  dependencies: engine_dep,
)
