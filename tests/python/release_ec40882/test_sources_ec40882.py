"""Programs in C and Fortran, written against the exports of release ec40882. Never edit them.

Each runs with that release's stored export and with a new one. It prints a line for each grid,
with the integral of r^2 exp(-2r), and exits with 0 only if the refusals are as they were.
"""

import json
import lzma
import subprocess
from pathlib import Path

import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
FILES = HERE.parents[2] / "cli/tests/command/release_ec40882/files"

C = r"""
#include "pruned.h"
#include <math.h>
#include <stdio.h>
int main(void) {
    int (*const kinds[])(int, int, int *, double *, double *, int *) = {
        multiexp_pruned, multiexp_ecp_pruned, multiexp_pruned_plain, multiexp_ecp_pruned_plain};
    double r[MULTIEXP_MAX_SHELLS], u[MULTIEXP_MAX_SHELLS];
    int n, points[MULTIEXP_MAX_SHELLS];
    for (int kind = 0; kind < 4; kind++) {
        if (kinds[kind](119, 3, &n, r, u, points) != 2) return 1;
        if (kinds[kind](1, 6, &n, r, u, points) != 3) return 1;
        for (int z = 1; z <= 118; z++) for (int level = 1; level <= 5; level++) {
            double sum = 0;
            if (kinds[kind](z, level, &n, r, u, points) != 0 || points[n - 1] < 6) return 1;
            for (int i = 0; i < n; i++) sum += u[i] * exp(-2 * r[i]) * (kind < 2 ? 1 : r[i] * r[i]);
            printf("%.17g\n", sum);
        }
    }
    return multiexp_shells(8, 23, r, u) != 0 || multiexp_rule(23).n != 23;
}
"""

FORTRAN = """
program main
  use multiexp_tables
  implicit none
  double precision :: r(multiexp_max_shells), u(multiexp_max_shells)
  integer :: z, level, n, points(multiexp_max_shells)
  logical :: found
  do z = 1, 118
    do level = 1, 5
      call multiexp_pruned(z, level, n, r, u, points)
      print *, sum(u(:n) * exp(-2 * r(:n)))
      call multiexp_ecp_pruned(z, level, n, r, u, points, found)
      print *, sum(u(:n) * exp(-2 * r(:n)))
      call multiexp_pruned(z, level, n, r, u, points, found, .true.)
      print *, sum(u(:n) * r(:n)**2 * exp(-2 * r(:n)))
      call multiexp_ecp_pruned(z=z, level=level, n=n, r=r, u=u, points=points, found=found, plain=.true.)
      print *, sum(u(:n) * r(:n)**2 * exp(-2 * r(:n)))
      if (.not. found .or. any(points(:n) < 6)) error stop
    end do
  end do
  call multiexp_pruned(1, 6, n, r, u, points, found)
  if (found .or. n /= 0) error stop
  call multiexp_pruned(8, 3, n, r(:2), u, points, found)
  if (found .or. n /= 0) error stop
  call multiexp_shells(8, 23, r, u)
end program main
"""


@pytest.mark.parametrize(
    ("kind", "export", "name", "program", "compiler"),
    [
        ("c", "pruned.h", "main.c", C, "cc -std=c99"),
        ("fortran", "pruned.f90", "main.f90", FORTRAN, "gfortran pruned.f90"),
    ],
    ids=["C", "Fortran"],
)
def test_a_program_gets_its_integrals(tmp_path, kind, export, name, program, compiler):
    def printed(script):
        return subprocess.check_output(["sh", "-c", script], cwd=tmp_path, text=True)

    def run():
        lines = printed(f"{compiler} {name} -lm -o main && ./main").splitlines()
        integral = np.loadtxt(lines)
        assert len(integral) == 118 * 5 * 4
        assert np.all(abs(4 * integral - 1) < 1e-4)

    (tmp_path / name).write_text(program)
    (tmp_path / export).write_bytes(
        lzma.decompress((FILES / f"{export}.xz").read_bytes())
    )
    run()
    audit = json.loads(printed(f"multiexp check {export} --format json"))
    assert audit["passed"] and len(set(audit["n"])) == 93
    printed(f"multiexp export --format {kind} --pruned --n 23 --out {export}")
    run()
