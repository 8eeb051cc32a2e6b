configure_file(
  input: 'settings.gschema.xml.in',
  output: application_id + '.gschema.xml',
  configuration: {'APPLICATION_ID': application_id, 'SETTINGS_PATH': '/' + application_id.replace('.', '/') + '/'},
  install_dir: datadir / 'glib-2.0' / 'schemas',
)
# For running from the build folder.
custom_target(
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '@OUTDIR@'],
  depend_files: 'settings.gschema.xml.in',
  build_by_default: true,
)
gnome.post_install(glib_compile_schemas: true)

foreach folder : ['examples', 'lessons', 'papers']
  install_subdir(folder, install_dir: pkgdatadir)
endforeach
install_data('cornu.schema.json', install_dir: pkgdatadir)
