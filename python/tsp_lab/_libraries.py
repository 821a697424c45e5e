"""Installed and compiled code, which is known by its files rather than by its objects."""

import functools
import importlib.machinery
import site
import sys
import sysconfig
import time
from pathlib import Path
from types import ModuleType

_IMPORTED_AT = time.time()
_COMPILED = tuple(importlib.machinery.EXTENSION_SUFFIXES)


class Doubt(Exception):
    """Why it cannot be known whether a function has changed."""


def is_library(module: ModuleType) -> bool:
    """Whether `module` is part of Python, installed, or compiled. The rest is the user's own."""
    if module.__name__ == "__main__":
        return False
    file = vars(module).get("__file__")
    if file is None:
        return module.__name__.partition(".")[0] in sys.stdlib_module_names
    return _is_library_file(file)


def stamp(module: ModuleType) -> str:
    """Text that changes when the library of `module` is installed anew, or edited in place."""
    name = module.__name__.partition(".")[0]
    if name in sys.stdlib_module_names:
        return sys.version
    top = sys.modules.get(name, module)
    files = [Path(vars(module)["__file__"])]
    for folder in vars(top).get("__path__", ()):
        files += (
            file for file in Path(folder).rglob("*") if file.name.endswith((".py", *_COMPILED))
        )
    try:
        states = [file.stat() for file in sorted(files)]
    except OSError as error:
        raise Doubt(f"the files of {name} cannot be read ({error})") from None
    # Python may still hold the old code, whose runs would be stored as those of the new.
    if any(state.st_mtime > _IMPORTED_AT for state in states):
        raise Doubt(f"{name} has changed on disk since Python started")
    return str([(state.st_size, state.st_mtime_ns) for state in states])


@functools.cache
def _is_library_file(file: str) -> bool:
    folders = [sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()]
    folders.append(str(Path(__file__).parent))
    path = Path(file).resolve()
    return file.endswith(_COMPILED) or any(path.is_relative_to(Path(f).resolve()) for f in folders)
