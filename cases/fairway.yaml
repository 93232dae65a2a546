# From a survey to the highest safe speed: see docs/passage.md.
format: 1
title: A tanker in a dredged fairway
hulls:
  tanker:
    form: s-cb81              # a stand-in, with a rudder; give your own ship as `file`
    lpp: 200
    draught: 13
    propeller: {diameter: 6.2, x: 4, z: 3.6}
speed: 8 kn
water: sea
channel:
  section: {file: fairway.csv, water_level: 0.5, rises_to: starboard}   # a synthetic survey
  centre: 220
grid: draft                   # for a first look only; use coarse for numbers
sweeps:
  fairway: {programme: passage, speed: [6 kn, 8 kn, 10 kn], water_level: [0.5, 3], offset: [220, 265]}
analysis:
  keel_clearance_limit: 1.3
  rudder_limit: 20
  drift_limit: 2
  drawdown_limit: 0.4
  track_tolerance: 5
  allowances: {survey: 0.2, waves: 0.3}
