# Each report writes this file again. To change or add to it, make a copy.
# `provenance` says where each value comes from. `hull.stderr` holds only the known errors.
format: 1
name: kvlcc2
source: '16 CFD cases of ''Restricted-water study'': coarse grid, k-ω SST, depth 21 m, narrows-2.'
speed: 1.179
scale: 45.714
particulars:
  lpp: 7.0
  beam: 1.2716
  draught: 0.455
  volume: 3.2716
  x_G_over_lpp: 0.035018
  gyradius_over_lpp: 0.25
added_mass:
  m_x: 0.017182
  m_y: 0.23646
  J_z: 0.012603
  alpha_y: 0.030033
hull:
  origin: midship
  appended: false
  max_drift: 22.0
  max_yaw_rate: 0.8
  R0: 0.014742
  Xvv: -0.023408
  Xvvvv: 0.52479
  Xrr: 0.00026617
  Xvr: -0.038288
  Yv: -0.27856
  Yvvv: -1.4687
  Yr: 0.092999
  Yrrr: -0.018791
  Yvvr: -0.26874
  Yvrr: -0.31614
  Nv: -0.12595
  Nvvv: 0.1281
  Nr: -0.052026
  Nrrr: 0.002847
  Nvvr: -0.048184
  Nvrr: 0.067127
  stderr:
    R0: 5.8401e-05
    Xvv: 0.03043
    Xvr: 0.011874
    Xrr: 0.0032062
    Xvvvv: 0.31277
    Yv: 0.017093
    Yr: 0.0078484
    Yvvv: 0.19663
    Yvvr: 0.17409
    Yvrr: 0.090003
    Yrrr: 0.023602
    Nv: 0.0055296
    Nr: 0.0021719
    Nvvv: 0.062952
    Nvvr: 0.054485
    Nvrr: 0.027214
    Nrrr: 0.007293
  covariance:
    Yv:
      Yr: 6.0299e-05
      Nv: -5.5329e-06
      Nr: 3.6451e-06
    Yr:
      Nv: 3.2546e-06
      Nr: 2.3542e-06
    Nv:
      Nr: 4.5551e-06
propeller:
  diameter: 0.216
  K_T:
  - 0.2931
  - -0.2753
  - -0.1385
  t_P: 0.2038
  w_P0: 0.34373
  x_P: -0.48
  C1: 2.7489
  C2_positive: 1.1705
  C2_negative: 1.1705
rudder:
  area: 0.0658
  span: 0.345
  f_alpha: 2.7319
  x_R: -0.5
  t_R: 0.3997
  a_H: 0.058911
  x_H: -0.18307
  epsilon: 0.8476
  kappa: 0.76536
  l_R: -0.78574
  gamma_positive: 0.51626
  gamma_negative: 0.51626
  rate: 15.696
provenance:
  particulars.lpp: {source: given}
  particulars.beam: {source: computed, method: geometry, uncertainty: 0.0}
  particulars.draught: {source: given}
  particulars.volume: {source: computed, method: geometry, uncertainty: 0.0}
  particulars.x_G_over_lpp: {source: computed, method: level trim, uncertainty: 0.0}
  particulars.gyradius_over_lpp: {source: estimate, method: the usual value, uncertainty: unknown}
  propeller.diameter: {source: given}
  propeller.K_T: {source: given}
  propeller.x_P: {source: given}
  rudder.area: {source: computed, method: geometry, uncertainty: 0.0}
  rudder.span: {source: computed, method: geometry, uncertainty: 0.0}
  rudder.x_R: {source: computed, uncertainty: unknown, scatter: 0.021, iteration: 0.0031, grid: unknown}
  rudder.f_alpha: {source: estimate, method: Fujii's formula, uncertainty: unknown}
  rudder.rate: {source: estimate, method: the least that SOLAS allows, uncertainty: unknown}
  added_mass.J_z: {source: computed, method: potential flow, uncertainty: 0.00021, grid: 0.00021}
  added_mass.alpha_y: {source: computed, method: potential flow, uncertainty: 0.00081, grid: 0.00081}
  added_mass.m_x: {source: computed, method: potential flow, uncertainty: 0.00026, grid: 0.00026}
  added_mass.m_y: {source: computed, method: potential flow, uncertainty: 0.0052, grid: 0.0052}
  hull.R0: {source: computed, uncertainty: unknown, iteration: 5.5e-05, grid: unknown}
  hull.Xvv: {source: computed, uncertainty: unknown, scatter: 0.025, iteration: 0.014, grid: unknown}
  hull.Xvr: {source: computed, uncertainty: unknown, scatter: 0.0095, iteration: 0.0031, grid: unknown}
  hull.Xrr: {source: computed, uncertainty: unknown, scatter: 0.0029, iteration: 0.00064, grid: unknown}
  hull.Xvvvv: {source: computed, uncertainty: unknown, scatter: 0.22, iteration: 0.16, grid: unknown}
  hull.Yv: {source: computed, uncertainty: unknown, scatter: 0.017, iteration: 0.0033, grid: unknown}
  hull.Yr: {source: computed, uncertainty: unknown, scatter: 0.0073, iteration: 0.0013, grid: unknown}
  hull.Yvvv: {source: computed, uncertainty: unknown, scatter: 0.2, iteration: 0.041, grid: unknown}
  hull.Yvvr: {source: computed, uncertainty: unknown, scatter: 0.17, iteration: 0.014, grid: unknown}
  hull.Yvrr: {source: computed, uncertainty: unknown, scatter: 0.089, iteration: 0.0067, grid: unknown}
  hull.Yrrr: {source: computed, uncertainty: unknown, scatter: 0.022, iteration: 0.0046, grid: unknown}
  hull.Nv: {source: computed, uncertainty: unknown, scatter: 0.0049, iteration: 0.0012, grid: unknown}
  hull.Nr: {source: computed, uncertainty: unknown, scatter: 0.0024, iteration: 0.00053, grid: unknown}
  hull.Nvvv: {source: computed, uncertainty: unknown, scatter: 0.055, iteration: 0.015, grid: unknown}
  hull.Nvvr: {source: computed, uncertainty: unknown, scatter: 0.045, iteration: 0.0055, grid: unknown}
  hull.Nvrr: {source: computed, uncertainty: unknown, scatter: 0.024, iteration: 0.0028, grid: unknown}
  hull.Nrrr: {source: computed, uncertainty: unknown, scatter: 0.0069, iteration: 0.0018, grid: unknown}
  propeller.t_P: {source: computed, uncertainty: unknown, iteration: 0.0031, grid: unknown}
  propeller.w_P0: {source: computed, uncertainty: unknown, iteration: 0.00032, grid: unknown}
  propeller.C1: {source: computed, uncertainty: unknown, scatter: 1.4, iteration: 0.58, grid: unknown}
  propeller.C2_positive: {source: computed, uncertainty: unknown, scatter: 0.089, iteration: 0.03, grid: unknown}
  propeller.C2_negative: {source: computed, uncertainty: unknown, scatter: 0.089, iteration: 0.03, grid: unknown}
  rudder.t_R: {source: computed, uncertainty: unknown, scatter: 0.01, iteration: 0.015, grid: unknown}
  rudder.a_H: {source: computed, uncertainty: unknown, scatter: 0.074, iteration: 0.03, grid: unknown}
  rudder.x_H: {source: computed, uncertainty: unknown, scatter: 0.44, iteration: 0.26, grid: unknown}
  rudder.epsilon: {source: computed, uncertainty: unknown, iteration: 0.0099, grid: unknown}
  rudder.kappa: {source: computed, uncertainty: unknown, iteration: 0.023, grid: unknown}
  rudder.l_R: {source: computed, uncertainty: unknown, scatter: 0.051, iteration: 0.0018, grid: unknown}
  rudder.gamma_positive: {source: computed, uncertainty: unknown, scatter: 0.028, iteration: 0.0028, grid: unknown}
  rudder.gamma_negative: {source: computed, uncertainty: unknown, scatter: 0.028, iteration: 0.0028, grid: unknown}
