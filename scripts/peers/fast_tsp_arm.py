"""fast-tsp on EUC_2D points: fast_tsp_arm.py POINTS SECONDS"""

import sys

import fast_tsp
import numpy as np

x, y = np.loadtxt(sys.argv[1]).T
costs = (np.hypot(x[:, None] - x, y[:, None] - y) + 0.5).astype(int)
print("tour", *(city + 1 for city in fast_tsp.find_tour(costs.tolist(), float(sys.argv[2]))))
