resource_list = configure_file(
  input: 'resources.xml.in',
  output: 'resources.xml',
  configuration: {'APPLICATION_ID': application_id, 'RESOURCE_PATH': '/' + application_id.replace('.', '/')},
)
ui_resources = gnome.compile_resources('resources', resource_list, c_name: 'cornu')
