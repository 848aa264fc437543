"""Import the library afresh with one file's text changed. Nothing on disk is touched."""

import contextlib
import importlib
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path
from unittest import mock

import caching_kit

LIBRARY = Path(caching_kit.__file__).parent


def changed(file, old, new):
    """The file's text with every `old` replaced."""
    source = (LIBRARY / file).read_text(encoding="utf-8")
    assert old in source, f"{file} no longer has {old!r}"
    return source.replace(old, new)


@contextlib.contextmanager
def proofs_with(file, source):
    """`caching_kit.proofs`, as it would be if `file` held `source`."""
    true_code = SourceFileLoader.get_code

    def get_code(loader, name):
        if Path(loader.path) == LIBRARY / file:
            return compile(source, loader.path, "exec")
        return true_code(loader, name)

    def take_out():
        names = [name for name in sys.modules if name.split(".")[0] == "caching_kit"]
        return {name: sys.modules.pop(name) for name in names}

    true_modules = take_out()
    try:
        with mock.patch.object(SourceFileLoader, "get_code", get_code):
            yield importlib.import_module("caching_kit.proofs")
    finally:
        take_out()
        sys.modules.update(true_modules)
