# KVLCC2 at 1:75 beside a quay, tested by Flanders Hydraulics Research. The set-up has not been
# checked against a publication. The sinkage depends on the far bank: see docs/validation.md.
format: 1
title: KVLCC2 beside a quay
hulls:
  ship:
    file: reference-data/hulls/kvlcc2.igs
    file_lpp: 320
    lpp: 4.2667
    draught: 0.2773
    rudder: false
speed: 0.356
channel:
  section: [[-5.6976, 0], [-4.2, 0.3744], [0, 0.3744], [0, 0]]
  centre: -0.5175
grid: coarse
sweeps:
  test: {surface: [rigid, free]}
