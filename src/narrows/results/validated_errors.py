"""The worst errors against the bank tests of Flanders Hydraulics, as factors on a computed value.

Each is a measured value over the computed one, from "Shallow water and banks" in
docs/validation.md. They hold for a free surface on the grid `coarse`, at model scale.
"""

# The least and the greatest factor.
SIDE_FORCE = (1 / 1.37, 1 / 0.50)  # tests C and B
YAW_MOMENT = (1 / 1.09, 1 / 0.47)  # tests A and I

# Only a value that is too small is unsafe.
SINKAGE_FORE = 7.0 / 4.9  # test I
SINKAGE_AFT = 1 / 0.93  # along bank V, at the highest speed
DRAWDOWN = 1 / 0.79  # test B
