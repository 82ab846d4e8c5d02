"""Install the last commit outside the checkout, as a user who is not root, and use it."""

import os
import pwd
import re
import tempfile
from pathlib import Path

import pytest

from support import ROOT, dropsweep, execute, status


class User:
    """Runs shell lines in an empty home folder: as nobody, if the tests run as root."""

    def __init__(self, home):
        self.home = home
        self.identity = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            self.identity = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def adopt_files(self):
        if self.identity:
            execute(["chown", "-R", "{user}:{group}".format(**self.identity), self.home])

    def run(self, lines):
        path = f"{self.home}/bin:{os.environ['PATH']}"
        env = {"HOME": self.home, "TMPDIR": self.home, "PATH": path}
        line = ["bash", "-euc", lines]
        return execute(line, env=env, cwd=self.home, **self.identity).stdout


@pytest.fixture(scope="module")
def commit():
    if not (ROOT / ".git").exists():
        pytest.skip("a tarball is made from a git checkout, and this is none")
    return execute(["git", "rev-parse", "HEAD"], cwd=ROOT).stdout.strip()


@pytest.fixture(scope="module", params=["tarball", "git"])
def user(request, commit):
    """Someone who has installed everything in the home folder, and deleted the sources."""
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders are closed to others
        user = User(Path(folder))
        execute(["git", "clone", "--quiet", "--no-hardlinks", ROOT, user.home / "origin"])
        user.adopt_files()
        if request.param == "tarball":
            user.run("""
                git -C origin update-index --refresh  # the files have changed owner
                meson setup origin/build origin -Dprogram=false
                meson dist -C origin/build --no-tests
                mkdir source
                tar -xf origin/build/meson-dist/dropsweep-*.tar.xz -C source --strip-components=1
                python3 -m venv venv
                venv/bin/pip wheel --no-deps source/analysis
                venv/bin/pip install --no-compile dropsweep-*.whl
            """)
        else:
            user.run("""
                git clone "file://$HOME/origin" source
                python3 -m venv venv
                venv/bin/pip install --no-compile "git+file://$HOME/origin#subdirectory=analysis"
            """)
        # One optimised build is enough: the other is quicker without.
        level = 3 if request.param == "tarball" else 0
        user.run(f"""
            meson setup source/build source --prefix="$HOME" --libdir=lib -Dtests=disabled \\
                --optimization={level}
            meson install -C source/build
            cp -r source/examples .
            rm -rf origin source
        """)
        yield user


def test_the_program_runs_an_installed_sweep_and_the_package_draws_it(user, commit):
    user.run("""
        test "$(id -u)" != 0
        mpirun -n 2 dropsweep run share/dropsweep/sweeps/water.ini -o water.h5
        venv/bin/dropsweep-plot water.h5 -o figures --only curves
    """)
    report = status(user.home / "water.h5")
    assert report["complete"]
    assert report["commit"] == commit[:12]
    assert (user.home / "figures/water-curves.png").read_bytes().startswith(b"\x89PNG")


def test_the_examples_build_through_pkg_config(user):
    examples = sorted((user.home / "examples").glob("*.c"))
    assert examples
    for example in examples:
        printed = user.run(f"""
            export PKG_CONFIG_PATH=$HOME/lib/pkgconfig LD_LIBRARY_PATH=$HOME/lib
            cc -Wall -Werror examples/{example.name} $(pkg-config --cflags --libs dropsweep)
            ./a.out
        """)
        assert re.search(r"\d\.\d", printed)
    assert not re.search("mpi|hdf5", user.run("ldd lib/libdropsweep.so"))


def test_the_man_page_has_every_option_of_every_command(user):
    page = (user.home / "share/man/man1/dropsweep.1").read_text().replace("\\-", "-")
    assert f"{user.home}/share/dropsweep/sweeps" in page
    for command in ("solve", "check", "run", "status", "export", "measure"):
        section = page.partition(f".SH DROPSWEEP {command.upper()}\n")[2].partition(".SH")[0]
        options = re.findall(r"--\w[\w-]*", dropsweep(command, "--help").stdout)
        assert options and [option for option in options if option not in section] == []


def test_every_part_names_the_same_version():
    version = dropsweep("--version").stdout.split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    assert f'\nversion = "{version}"\n' in (ROOT / "analysis/pyproject.toml").read_text()


def test_a_serial_hdf5_is_refused_with_what_to_install(tmp_path):
    (tmp_path / "include").mkdir()
    (tmp_path / "include/hdf5.h").write_text("#define H5_VERS_MAJOR 1\n")
    line = ["meson", "setup", tmp_path / "build", ROOT, f"-Dhdf5_root={tmp_path}"]
    said = execute(line, expect=1).stdout
    assert f"{tmp_path} is a serial HDF5" in said
    assert "libhdf5-openmpi-dev" in said


def test_the_solver_library_needs_neither_mpi_nor_hdf5(tmp_path):
    line = [
        "meson",
        "setup",
        tmp_path,
        ROOT,
        "-Dprogram=false",
        "-Dtests=disabled",
        "-Doptimization=0",
    ]
    assert not re.search(r"\b(MPI|HDF5)\b", execute(line).stdout)
    execute(["meson", "install", "-C", tmp_path, "--destdir", tmp_path / "staged"])
    installed = {path.name for path in (tmp_path / "staged").rglob("*") if path.is_file()}
    assert {"libdropsweep.so", "dropsweep.h", "dropsweep.pc"} <= installed
    assert "dropsweep" not in installed
