"""Fits the grids of the elements and judges them. Only --write changes a file.

Without it, each file that would change is named, and the exit status is then 1.
Everything slow is kept in target/calibration, so a run that was stopped resumes.
"""

import argparse
import os
import subprocess
import sys

from .cache import FOLDER, ROOT

PACKAGE = FOLDER / "package"
GRIDS = ["radial", "pruned"]
_PROGRAM = """
from {package} import {grids}
from {package}.write.files import Files
files = Files({writing})
{grids}.{call}
raise SystemExit(bool(files.stale))
"""


def run(grids: str, call: str, writing: bool) -> bool:
    """Builds the Python package from the source as it is now, and makes a call on it.

    Says whether that went well.
    """
    print("building the package", flush=True)
    install = ["install", "--quiet", "--upgrade", "--no-deps", "--target", str(PACKAGE)]
    subprocess.run([sys.executable, "-m", "pip", *install, str(ROOT)], check=True)
    # Each worker is a process with one thread, and sums in the same order each time.
    fixed = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
    text = _PROGRAM.format(package=__package__, grids=grids, writing=writing, call=call)
    environment = os.environ | fixed | {"PYTHONPATH": str(PACKAGE)}
    return not subprocess.call([sys.executable, "-c", text], env=environment, cwd=ROOT)


def main() -> None:
    parser = argparse.ArgumentParser("python -m maintenance.calibration", None, __doc__)
    parser.add_argument(
        "grids", nargs="?", choices=GRIDS, default="radial", help="radial, unless told"
    )
    parser.add_argument(
        "--write", action="store_true", help="replace the files that differ"
    )
    part = parser.add_mutually_exclusive_group()
    part.add_argument(
        "--validate",
        action="store_true",
        help="only score the model on molecules held out from its fit",
    )
    part.add_argument(
        "--judge", action="store_true", help="only judge the constants as they are"
    )
    options = parser.parse_args()
    calls = ["fit(files)", "judge(files)"][options.judge :]
    for call in ["validate()"] if options.validate else calls:
        if not run(options.grids, call, options.write):
            sys.exit(1)


if __name__ == "__main__":
    main()
