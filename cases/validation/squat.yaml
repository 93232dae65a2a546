# The sinkage along bank V, measured by Flanders Hydraulics Research and Ghent University:
# Lataire, Vantorre and Eloot, "Systematic model tests on ship-bank interaction effects" (2009).
format: 1
title: Squat along a bank of 1 in 8
hulls:
  ship:
    file: reference-data/banks/fhr-container-ship.igs
    file_lpp: 4102.9
    file_ap: 0
    lpp: 4.1029
    up: +z
    bow: +x
    draught: 0.18
    rudder:
      span: 0.1582
      chord: {top: 0.1098, tip: 0.0732}
      ahead_of_stock: {top: 0.0355, tip: 0.0184}
      thickness: 0.21
      tip_height: 0.00694
speed: 0.572
channel:
  section: [[-3.5, 0], [-3.5, 0.243], [0.53, 0.243], [2.474, 0]]
  centre: 0
grid: coarse
sweeps:
  slower: {speed: [0.458, 0.572, 0.687], offset: [-0.92, 0, 0.265, 0.49]}
  fastest: {speed: [0.801], offset: [-0.92, 0, 0.265]}
