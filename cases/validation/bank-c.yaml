# Test C, along bank III, of Flanders Hydraulics Research and Ghent University:
# Lataire, Vantorre and Eloot, "Systematic model tests on ship-bank interaction effects" (2009).
format: 1
title: Bank test C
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
speed: 0.4578
channel:
  section: [[-3.5, 0], [-3.5, 0.198], [0.53, 0.198], [1.13, 0.078], [3.5, 0.078], [3.5, 0]]
  centre: 0.265
grid: coarse
sweeps:
  test: {drift: [0]}
