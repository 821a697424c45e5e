"""LKH, through the package LKHpy: lkh.py INSTANCE TOUR KEY=VALUE...

Each KEY=VALUE is a line of LKH's own parameter file. LKH writes TOUR whenever it improves.
"""

import sys
from pathlib import Path

import LKHpy

instance, tour, *settings = sys.argv[1:]
lines = [f"PROBLEM_FILE={instance}", f"OUTPUT_TOUR_FILE={tour}", *settings]
parameters = Path(tour).with_suffix(".par")
parameters.write_text("".join(line.replace("=", " = ", 1) + "\n" for line in lines))
LKHpy.par_file(str(parameters))
