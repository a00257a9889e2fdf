"""Arrays that are computed once, and the processes that compute them."""

import ast
import hashlib
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
T = TypeVar("T")
R = TypeVar("R")

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "target" / "calibration"
_QUIET = 15  # seconds between two lines of progress
_LIBRARIES = ["basis-set-exchange", "numpy", "pyscf", "scipy"]


def digest(*arrays: NDArray[Any]) -> str:
    """Stands for their contents in a key."""
    hasher = hashlib.sha256()
    for array in arrays:
        hasher.update(repr(array.shape).encode())
        hasher.update(np.ascontiguousarray(array).data)
    return hasher.hexdigest()


def _imported(path: Path, tree: ast.Module) -> Iterator[Path]:
    """The files that a module imports from its own package."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(
                *(node.module or "").split(".")
            )
            modules = [base / alias.name for alias in node.names]
            for module in modules if base.is_dir() else [base]:
                yield module.with_suffix(".py")


def code_digest(path: Path) -> str:
    """Of a module and all that it imports from its package, but not of their comments."""
    codes: dict[Path, str] = {}
    waiting = [path]
    while waiting:
        if (path := waiting.pop()) in codes or path == Path(__file__):
            continue
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = ""  # a docstring
        codes[path] = ast.dump(tree)
        waiting += _imported(path, tree)
    return hashlib.sha256(repr(sorted(codes.values())).encode()).hexdigest()


@cache
def _provenance(module: str) -> list[str]:
    path = Path(str(sys.modules[module].__file__))
    return [code_digest(path), *map(version, _LIBRARIES)]


def stored(key: object, compute: Callable[[], NDArray[Any]]) -> NDArray[Any]:
    """The array stored under `key`, computed first if there is none.

    `key` has the data that it depends on. The code of `compute`'s module, that of its
    imports, and the libraries' versions are added to it here.
    """
    whole = repr((key, _provenance(compute.__module__)))
    path = FOLDER / f"{hashlib.sha256(whole.encode()).hexdigest()[:20]}.npy"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.npy")
        np.save(partial, compute())
        partial.replace(path)
    return np.asarray(np.load(path))


def cached(key: object, compute: Callable[[], Array]) -> Array:
    """`stored`, in double precision."""
    return np.asarray(stored(key, compute), dtype=np.float64)


def in_parallel(title: str, work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """`work` on each item, one process a core, with a line of progress now and then."""
    start = shown = time.monotonic()
    results = []
    with ProcessPoolExecutor() as pool:
        for result in pool.map(work, items):
            results.append(result)
            now = time.monotonic()
            if now - shown > _QUIET or len(results) == len(items):
                shown = now
                done = f"{len(results)} of {len(items)}"
                print(f"{title}: {done}, {now - start:.0f} s", flush=True)
    return results
