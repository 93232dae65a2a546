# Squat and bank forces in a canal: 12 cases on the roughest grid. Not for publication.
format: 1
title: A tanker in a canal with sloping banks
hulls:
  s-cb81: {form: s-cb81}    # Lpp 2 m, draught 0.13 m
speed: 0.4
water: {temperature: 15}
channel: {width: 1.6, depth: 0.18, bank_slope: 3}    # the floor's width; banks of 1 in 3
grid: draft
sweeps:
  canal: {speed: [0.3, 0.4, 0.5], offset: [0, 0.2, 0.4, 0.55]}
