project('cornu', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'],
)

application_id = 'io.github.cornu.Cornu'

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

prefix = get_option('prefix')
datadir = get_option('datadir')
pkgdatadir = datadir / meson.project_name()

config = configuration_data()
config.set_quoted('CORNU_APPLICATION_ID', application_id)
config.set_quoted('CORNU_RESOURCE_PATH', '/' + application_id.replace('.', '/'))
config.set_quoted('CORNU_VERSION', meson.project_version())
config.set_quoted('CORNU_LOCALEDIR', prefix / get_option('localedir'))
config.set_quoted('CORNU_PKGDATADIR', prefix / pkgdatadir)
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  '-DG_LOG_DOMAIN="Cornu"',
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wshadow', '-Wmissing-prototypes', '-Wstrict-prototypes', '-Wformat=2', '-Wvla',
    '-Wno-unused-parameter', '-Wno-missing-field-initializers',
    # The same input gives the same bytes on every processor.
    '-ffp-contract=off',
    '-fno-math-errno', '-fno-trapping-math',
  ),
  language: 'c',
)

includes = include_directories('.', 'src')

subdir('ui')
subdir('src')
subdir('data')
subdir('data/desktop')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
