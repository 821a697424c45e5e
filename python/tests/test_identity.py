"""Each case is a notebook's cell, run as it is and after an edit."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tsp_lab._identity import digest
from tsp_lab._libraries import Doubt

HEAD = "import dataclasses, enum, functools, math, random, numpy as np\n"
CELLS = {
    "constant": "def f(): return EDIT",
    "default": "def f(a=EDIT): return a",
    "keyword": "def f(*, a=[EDIT]): return a",
    "global": "a = {'b': {EDIT, 'x', 'y'}}\ndef f(): return [a for _ in 'c' if _ in {'d', 'e'}]",
    "array": "a = np.zeros(5000)\na[2500] = EDIT\ndef f(): return np.sum(a)",
    "helper": "def h(): return f() + EDIT\ndef g(): return h()\ndef f(): return lambda: g()",
    "closure": "def make(a): return lambda: a\nf = make(EDIT)",
    "library": "g = [np.sin, np.cos, math.tan][EDIT]\ns = random.shuffle\ndef f(): return g, s",
    "partial": "def g(a): return a\nf = functools.partial(g, EDIT)",
    "cache": "@functools.cache\ndef g(): return EDIT\ndef f(): return g()",
    "decorator": "import contextlib\n@contextlib.contextmanager\ndef f(): yield EDIT",
    "wraps": "@functools.wraps(math.sin)\ndef f(): return EDIT",
    "base": "class A:\n @staticmethod\n def g(): return EDIT\nclass B(A): pass\nf = lambda: B",
    "property": "class A:\n @property\n def g(self): return EDIT\n def h(self): pass\nf = A().h",
    "state": "@dataclasses.dataclass\nclass A:\n a: int = 0\n def __call__(s): pass\nf = A(EDIT)",
    "slots": "class A:\n __slots__ = ['a']\nf = A()\nf.a = EDIT",
    "enum": "class A(enum.Enum):\n B = EDIT\ndef f(): return A.B",
    "attribute": "def f(): return f.a\nf.a = EDIT",
    "generator": "a = np.random.default_rng(EDIT)\ndef f(): return a",
}


def digest_of(cell):
    scope = {"__name__": "__main__"}
    exec(HEAD + cell, scope)
    return digest(scope["f"])


def all_digests():
    return [digest_of(cell.replace("EDIT", "1")) for cell in CELLS.values()]


@pytest.mark.parametrize("name", CELLS)
def test_an_edit_changes_the_digest_and_a_comment_does_not(name):
    first, edited = (CELLS[name].replace("EDIT", value) for value in "12")
    assert digest_of(first) == digest_of(f"# a comment\nunused = 1\n{first}") != digest_of(edited)


def test_another_process_gets_the_same_digests():
    code = "import test_identity; print(test_identity.all_digests())"
    variables = {**os.environ, "PYTHONPATH": str(Path(__file__).parent), "PYTHONHASHSEED": "1"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=variables, text=True)
    assert printed.strip() == str(all_digests())


@pytest.mark.parametrize(
    "cell",
    [
        "import own.inner\ndef f(): return own.inner.g()",
        "from own.inner import g\ndef f(): return g()",
        "def f():\n from own import inner\n return inner.g()",
        "def f():\n import own.inner as inner\n return inner.g()",
    ],
)
def test_a_module_counts_as_it_was_loaded(cell, monkeypatch):
    def forget():
        for name in ("own", "own.inner"):
            sys.modules.pop(name, None)

    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    Path("own").mkdir()
    Path("own/inner.py").write_text("def g(): return 1")
    forget()
    first = digest_of(cell)
    Path("own/inner.py").write_text("def g(): return 2")
    assert digest_of(cell) == first
    forget()
    assert digest_of(cell) != first


@pytest.mark.parametrize(
    "cell",
    [
        "def f(): return open('weights').read()",
        "def f(): return np.load('weights.npy')",
        "from numpy import load as get\ndef f(): return get('weights.npy')",
        "import subprocess as sp\ndef f(): return sp.run('./solver')",
        "def f(): return globals()['g']()",
        "a = (i for i in range(3))\ndef f(): return next(a)",
        "def f(): import no_such_module",
    ],
)
def test_what_cannot_be_seen_raises_doubt(cell):
    with pytest.raises(Doubt):
        digest_of(cell)
