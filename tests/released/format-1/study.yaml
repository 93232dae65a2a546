# A study as release 0.1 read it. results/ is what it gave; never edit or regenerate either.
format: 1
title: Kept from release 0.1
hulls:
  wigley: {form: wigley, lpp: 2.0}
speed: 0.629
water: {temperature: 18}
channel: {width: 2.0, depth: 1.0, upstream: 2.4, downstream: 3.1, floor_slope: 0, walls: moving}
grid: draft
sweeps:
  wall: {drift: [10], offset: [0, 0.5]}
  width: {drift: [10], width: [4], hull: [wigley]}
experiments:
  - {file: tank.csv, hull: wigley, label: Synthetic tank, basis: Ld, width: 2.0}
mesh: {layers: 1}
solver: {tolerance: 0.01, checkpoint_minutes: 5}
cluster: {account: tank, setup: [module load openfoam]}
keep: extracts
postproc: scripts
