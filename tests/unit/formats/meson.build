names = ['writer', 'any-plan', 'gcode', 'svg', 'frc']
needs = formats_dep
