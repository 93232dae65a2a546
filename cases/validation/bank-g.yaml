# Test G, along bank II, of Flanders Hydraulics Research and Ghent University:
# Lataire, Vantorre and Eloot, "Systematic model tests on ship-bank interaction effects" (2009).
format: 1
title: Bank test G
hulls:
  ship:
    file: reference-data/banks/fhr-container-ship.igs
    file_lpp: 4102.9
    file_ap: 0
    lpp: 4.1029
    up: +z
    bow: +x
    draught: 0.1485
    rudder:
      span: 0.1582
      chord: {top: 0.1098, tip: 0.0732}
      ahead_of_stock: {top: 0.0355, tip: 0.0184}
      thickness: 0.21
      tip_height: 0.00694
    # The measured thrust of 7.547 N and torque of 119.81 N mm.
    propeller: {diameter: 0.104, x: 0.078, z: 0.06645, K_T: [0.4492], K_Q: [0.06858]}
speed: 0.5723
channel:
  section: [[-3.5, 0], [-3.5, 0.2005], [0.53, 0.2005], [1.5325, 0]]
  centre: 0
grid: coarse
sweeps:
  test: {drift: [-2.5], rpm: [719]}
