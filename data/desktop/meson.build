# What makes the programs part of the desktop and the shell.
identity = {'APPLICATION_ID': application_id, 'VERSION': meson.project_version()}
po_dir = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(
  input: configure_file(input: 'cornu.desktop.in.in', output: 'cornu.desktop.in', configuration: identity),
  output: application_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)
metainfo_file = i18n.merge_file(
  input: configure_file(input: 'cornu.metainfo.xml.in.in', output: 'cornu.metainfo.xml.in', configuration: identity),
  output: application_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)
configure_file(
  input: 'cornu.mime.xml.in',
  output: application_id + '.xml',
  configuration: identity,
  install_dir: datadir / 'mime' / 'packages',
)

icons = datadir / 'icons' / 'hicolor'
install_data('icon.svg', rename: application_id + '.svg', install_dir: icons / 'scalable' / 'apps')
install_data('icon-symbolic.svg', rename: application_id + '-symbolic.svg', install_dir: icons / 'symbolic' / 'apps')
install_data('cornu-cli.bash', rename: 'cornu-cli', install_dir: datadir / 'bash-completion' / 'completions')

foreach page : ['cornu.1', 'cornu-cli.1']
  install_man(configure_file(input: page + '.in', output: page, configuration: identity))
endforeach

gnome.post_install(
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
