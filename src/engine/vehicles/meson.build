engine_sources += files(
  'arm.c',
  'car.c',
  'chain.c',
  'differential.c',
  'fields.c',
  'gantry.c',
  'joints.c',
  'omni.c',
  'outline.c',
  'presets.c',
  'scara.c',
  'vehicle.c',
)
