"""Fixtures for the tests that drive the built programs."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("OLEDQC_BUILD", ROOT / "build")).resolve()


class Program:
    """Runs oledqc in a folder of its own, with private HOME and XDG folders."""

    def __init__(self, folder):
        self.folder = folder
        self.root = ROOT
        self.build = BUILD
        self.path = str(BUILD / "oledqc")
        self.env = {name: value for name, value in os.environ.items()
                    if not name.startswith(("XDG_", "OLEDQC_", "LC_", "LANG"))
                    and not name.lower().endswith("_proxy")}
        self.env.update(HOME=str(folder), LANG="C.UTF-8", G_DEBUG="fatal-criticals")

    def start(self, *args, env=None, **options):
        pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        return subprocess.Popen([self.path, *map(str, args)], cwd=self.folder, text=True,
                                env={**self.env, **(env or {})}, **{**pipes, **options})

    def run(self, *args, status=0, env=None, stdin=""):
        """Asserts the exit status, unless that is None."""
        done = subprocess.run([self.path, *map(str, args)], cwd=self.folder, text=True,
                              env={**self.env, **(env or {})}, input=stdin,
                              capture_output=True, timeout=300)
        assert status in (None, done.returncode), (done.returncode, done.stdout, done.stderr)
        return done

    def json(self, *args, **options):
        return json.loads(self.run(*args, "--json", **options).stdout)


@pytest.fixture
def oledqc(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="module")
def lasting_oledqc(tmp_path_factory):
    """For what a whole file of tests shares."""
    return Program(tmp_path_factory.mktemp("lasting"))


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party reference data, which a user's clone does not have."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data is not beside this checkout")
    return folder


def pytest_collection_modifyitems(items):
    """The broker's test mostly waits, so it goes first, while the C tests keep the cores busy."""
    items.sort(key=lambda item: item.path.name != "test_broker.py")
