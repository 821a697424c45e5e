import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_code_in_the_manual_runs():
    blocks = re.findall(r"^```python\n(.*?)^```", MANUAL.read_text("utf-8"), re.M | re.S)
    scope = {"__name__": "__main__"}
    for block in blocks:
        exec(compile(block, str(MANUAL), "exec"), scope)
    assert {"two-opt", "ga-eax"} < {run["algorithm"] for run in scope["results"].runs}
    assert (scope["results"].folder / "report.html").is_file()
