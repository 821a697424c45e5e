"""The `tsp-lab` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command line, and exits."""
    # Python's handler would only note the signal, until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    program = [sys.executable, "-m", "tsp_lab"]
    sys.exit(_native.main(["tsp-lab", *sys.argv[1:]], program))


if __name__ == "__main__":
    main()
