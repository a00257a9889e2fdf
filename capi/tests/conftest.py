"""These tests need the Python package installed, and the command on the PATH; see .ci/capi."""

import pytest
from building import CAPI, FLANG, cmake, run


def installed(folder, options):
    """An installation that has been moved, and whose build is gone."""
    cmake(CAPI, folder / "build", f"-DCMAKE_INSTALL_LIBDIR=lib {options}")
    run("cmake --install build --prefix first && mv first moved && rm -r build", folder)
    return folder / "moved"


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """By gfortran, with the static library as multiexp::grid."""
    return installed(tmp_path_factory.mktemp("gnu"), "")


@pytest.fixture(scope="session")
def flang_prefix(tmp_path_factory):
    """By flang, with the shared one."""
    options = f"-DCMAKE_Fortran_COMPILER={FLANG} -DBUILD_SHARED_LIBS=ON"
    return installed(tmp_path_factory.mktemp("flang"), options)


@pytest.fixture
def shell(prefix, tmp_path):
    """Runs a script in a new folder, as a user of the installation $PREFIX."""
    setting = f"export PREFIX={prefix} PKG_CONFIG_PATH={prefix}/lib/pkgconfig"
    return lambda script: run(f"{setting}\n{script}", tmp_path)
