# A ship file as release 0.1 read it; never edit it.
format: 1
name: KVLCC2, 7 m model
source: >-
  Yasukawa and Yoshimura, Introduction of MMG standard method for ship maneuvering predictions,
  J. Marine Science and Technology 20 (2015) 37-52. Typed from public implementations of the paper.
speed: 1.179  # 15.5 kn
scale: 45.7
particulars:
  lpp: 7.0
  beam: 1.27
  draught: 0.46
  volume: 3.27
  x_G: 0.25
  gyradius_over_lpp: 0.25
added_mass:
  m_x: 0.022
  m_y: 0.223
  J_z: 0.011
hull:
  origin: midship
  appended: false
  R0: 0.0187  # 0.022 as measured on a 2.909 m model, scaled by the friction line to 7 m
  Xvv: -0.040
  Xvvvv: 0.771
  Xvr: 0.002
  Xrr: 0.011
  Yv: -0.315
  Yvvv: -1.607
  Yr: 0.083
  Yrrr: 0.008
  Yvvr: 0.379
  Yvrr: -0.391
  Nv: -0.137
  Nvvv: -0.030
  Nr: -0.049
  Nrrr: -0.013
  Nvvr: -0.294
  Nvrr: 0.055
propeller:
  diameter: 0.216
  K_T: [0.2931, -0.2753, -0.1385]
  t_P: 0.220
  w_P0: 0.40
  x_P: -0.48
  C1: 2.0
  C2_positive: 1.6
  C2_negative: 1.1
rudder:
  area: 0.0539
  span: 0.345
  f_alpha: 2.747
  x_R: -0.5
  t_R: 0.387
  a_H: 0.312
  x_H: -0.464
  epsilon: 1.09
  kappa: 0.50
  l_R: -0.710
  gamma_positive: 0.640
  gamma_negative: 0.395
  rate: 11.9  # 1.76 deg/s at full scale
