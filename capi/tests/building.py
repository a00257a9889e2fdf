"""What the tests share to build programs."""

import shutil
import subprocess
import tomllib
from pathlib import Path

CAPI = Path(__file__).resolve().parents[1]
VERSION = tomllib.loads((CAPI / "Cargo.toml").read_text())["package"]["version"]
FLANG = next(filter(shutil.which, ["flang", "flang-new"]), "flang-new-19")
STRICT = "-Wall -Wextra -pedantic -Werror"
SANITIZED = "-g -fsanitize=address,undefined -fno-sanitize-recover=all"
STATIC = "-I$PREFIX/include $PREFIX/lib/libmultiexp.a -lpthread -ldl -lm"


def run(script, folder, stdin=""):
    """What a script prints. It must succeed."""
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        input=stdin,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, f"{script}\n{done.stdout}{done.stderr}"
    return done.stdout


def cmake(source, build, options=""):
    script = f"cmake -S '{source}' -B {build} {options} && cmake --build {build} -j 2"
    return run(script, build.parent)
