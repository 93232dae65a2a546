# The oblique towing test of the National Maritime Research Institute, Japan (2004).
format: 1
title: The bare KVLCC2 against NMRI's oblique towing test
hulls:
  kvlcc2:
    file: reference-data/hulls/kvlcc2.igs
    file_lpp: 320
    lpp: 4.97
    draught: 0.32305
    rudder: false
speed: 0.9914
water: {viscosity: 1.249e-6}
channel: {width: 19.88, depth: 9.94, walls: slip}   # 4 by 2 Lpp, standing for open water
sweeps:
  test:
    drift: [6, 12, 18]
    grid: [coarse, medium]
    turbulence: [spalart-allmaras, k-omega-sst]
analysis:
  references:
    kvlcc2: [nmri-kvlcc2m, hmri-kvlcc2, mmg-kvlcc2]
