# Test I, along bank VI, of Flanders Hydraulics Research and Ghent University:
# Lataire, Vantorre and Eloot, "Systematic model tests on ship-bank interaction effects" (2009).
format: 1
title: Bank test I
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
    # The measured thrust of 1.461 N and torque of 20.65 N mm.
    propeller: {diameter: 0.104, x: 0.078, z: 0.06645, K_T: [0.3488], K_Q: [0.04741]}
speed: 0.5723
channel:
  section: [[-3.5, 0], [-3.5, 0.2005], [0.53, 0.2005], [1.73, 0.0505], [3.5, 0.0505], [3.5, 0]]
  centre: 0.565
grid: coarse
sweeps:
  test: {drift: [0], rpm: [359]}
