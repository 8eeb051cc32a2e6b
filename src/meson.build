# Each layer depends only on those above it.
subdir('engine')
subdir('document')
subdir('formats')
subdir('render')
subdir('cli')
subdir('app')
