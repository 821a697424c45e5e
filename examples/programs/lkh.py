"""LKH, through the package LKHpy: lkh.py INSTANCE KEY=VALUE...

Each KEY=VALUE is a line of LKH's own parameter file. LKH writes a tour file whenever it improves.
Here that file is a pipe, and each tour that comes through it is printed.
"""

import os
import sys
from pathlib import Path

import LKHpy

instance, *settings = sys.argv[1:]
reading, writing = os.pipe()
if lkh := os.fork():
    os.close(writing)
    for line in os.fdopen(reading):
        if line.startswith("TOUR_SECTION"):
            tour: list[str] = []
        elif line.strip().isdigit():
            tour.append(line.strip())
        elif line.startswith("-1"):
            print("tour", *tour, flush=True)
    sys.exit(os.waitstatus_to_exitcode(os.waitpid(lkh, 0)[1]))

lines = [f"PROBLEM_FILE={instance}", f"OUTPUT_TOUR_FILE=/dev/fd/{writing}", *settings]
parameters = Path(instance).with_suffix(".par")
parameters.write_text("".join(line.replace("=", " = ", 1) + "\n" for line in lines))
LKHpy.par_file(str(parameters))
