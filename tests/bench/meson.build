# Every program here is built for build-aux/bench, and none is a test.
foreach name : ['jerk-problem', 'measure', 'routing', 'torture']
  executable(name, name + '.c', dependencies: [support_dep, render_dep])
endforeach
