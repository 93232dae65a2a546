# The KVLCC2 at the size of Yasukawa and Yoshimura (2015), with their propeller's thrust curve.
format: 1
title: KVLCC2 in the virtual tank
hulls:
  kvlcc2:
    file: reference-data/hulls/kvlcc2.igs
    file_lpp: 320
    lpp: 7.0
    draught: 0.455
    rudder: {span: 0.345, area: 0.0658}
    propeller: {diameter: 0.216, x: 0.14, z: 0.127, K_T: [0.2931, -0.2753, -0.1385]}
speed: 1.179
channel: open
grid: coarse
solver: {turbulence: k-omega-sst}
sweeps:
  tank: {programme: mmg}
  loaded: {rudder_angle: [0, 10], rpm: [1000]}
analysis:
  full_scale_lpp: {kvlcc2: 320}
