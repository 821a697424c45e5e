"""Checks that iohinspector loads an export, and finds the lengths of runs.csv in it.

scripts/with-python.sh check_iohprofiler.py
"""

import csv
import subprocess
import tempfile
from pathlib import Path

import iohinspector

with tempfile.TemporaryDirectory() as scratch:
    for command in ("reproduce examples/sweep --runs 2 --out out", "report out --iohprofiler ioh"):
        subprocess.run(["tsp-lab", *command.split()], cwd=scratch, check=True, capture_output=True)
    manager = iohinspector.DataManager()
    manager.add_folder(str(Path(scratch, "ioh")))
    loaded = manager.load(monotonic=True, include_meta_data=True).to_pandas()
    runs = csv.DictReader(Path(scratch, "out/runs.csv").read_text().splitlines())
    expected = sorted((run["instance"], run["label"], float(run["length"])) for run in runs)

best = loaded.groupby(["function_name", "algorithm_name", "data_id"])["raw_y"].min()
found = sorted((instance, label, length) for (instance, label, _), length in best.items())
assert found == expected, "iohinspector's lengths differ from runs.csv"
print(f"iohinspector loaded {len(found)} runs")
