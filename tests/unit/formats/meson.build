names = ['writer', 'any-plan', 'losses', 'gcode', 'svg', 'frc']
needs = formats_dep
