"""Notes and progress, which go to stderr."""

import shutil
import sys


class Console:
    """Prints notes, and on a terminal or in a notebook one line of progress below them."""

    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet or sys.stderr is None
        self._shown = 0

    def note(self, text: str) -> None:
        if not self._quiet:
            self.status("")
            print(text, file=sys.stderr, flush=True)

    def status(self, text: str) -> None:
        """Replaces the line of progress. Empty text removes it."""
        if self._quiet or not (text or self._shown):
            return
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            text = text[: shutil.get_terminal_size().columns - 1]
            line = "\r" + text.ljust(self._shown)
            print(line, end="" if text else "\r", file=sys.stderr, flush=True)
            self._shown = len(text)
