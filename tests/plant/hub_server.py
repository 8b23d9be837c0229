"""Debian's PostgreSQL on loopback, in a temporary folder, for tests and benchmarks."""
import itertools
import json
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), default=None)
# The role `admin` needs no password. Every other does.
LOGINS = """host all admin 127.0.0.1/32 trust
host all all 127.0.0.1/32 scram-sha-256
"""


class Server:
    """PostgreSQL refuses to run as root, so it then runs as nobody."""

    def __init__(self, *settings: str) -> None:
        assert PROGRAMS, "install postgresql-15"
        self.programs = PROGRAMS
        self.folder = Path(tempfile.mkdtemp(prefix="oledqc-hub-", dir="/tmp"))
        self.data = self.folder / "data"
        self.settings = list(settings)
        self.numbers = itertools.count(1)
        self.user: dict[str, Any] = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            self.user = dict(user=nobody.pw_uid, group=nobody.pw_gid, extra_groups=[])
        self.hand_over(self.folder)
        self.env = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8", "HOME": str(self.folder)}
        subprocess.run([self.programs / "initdb", "--no-sync", "-U", "admin", "-E", "UTF8",
                        "--locale=C", self.data], check=True, capture_output=True,
                       cwd=self.folder, env=self.env, **self.user)
        (self.data / "pg_hba.conf").write_text(LOGINS)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.start()

    def hand_over(self, path: Path) -> None:
        if self.user:
            os.chown(path, self.user["user"], self.user["group"])

    def start(self) -> None:
        settings = ["listen_addresses=127.0.0.1", f"port={self.port}", "unix_socket_directories=",
                    "dynamic_shared_memory_type=mmap", *self.settings]
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(
                [self.programs / "postgres", "-D", self.data, *(f"--{each}" for each in settings)],
                stdout=log, stderr=log, cwd=self.folder, env=self.env, **self.user)
        deadline = time.monotonic() + 120
        while not self.is_ready():
            assert self.process.poll() is None and time.monotonic() < deadline, self.log()
            time.sleep(0.02)

    def is_ready(self) -> bool:
        try:
            lines = (self.data / "postmaster.pid").read_text().split("\n")
        except FileNotFoundError:
            return False
        return len(lines) > 7 and lines[0] == str(self.process.pid) and lines[7].strip() == "ready"

    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def stop(self) -> None:
        self.process.send_signal(signal.SIGINT)
        self.process.wait()

    def children(self) -> list[int]:
        found = []
        for path in Path("/proc").glob("[0-9]*/stat"):
            try:
                if int(path.read_text().rpartition(")")[2].split()[1]) == self.process.pid:
                    found.append(int(path.parent.name))
            except OSError:
                continue
        return found

    def kill(self) -> None:
        """As a crash would: none of its processes gets to finish anything."""
        self.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.process.pid, os.WSTOPPED)
        children = self.children()
        for child in children:
            os.kill(child, signal.SIGKILL)
        for child in children:
            while Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()[0] != "Z":
                time.sleep(0.005)
        self.process.kill()
        self.process.wait()

    def remove(self) -> None:
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()
        shutil.rmtree(self.folder)

    def new_hub(self) -> "Hub":
        hub = Hub(self, f"plant{next(self.numbers)}")
        Hub(self, "postgres").run(f"CREATE DATABASE {hub.name}")
        return hub


class Hub:
    """One database of a server."""

    def __init__(self, server: Server, name: str) -> None:
        self.server = server
        self.name = name
        self.url = self.url_for("admin")

    def url_for(self, login: str, port: int = 0) -> str:
        return f"postgresql://{login}@127.0.0.1:{port or self.server.port}/{self.name}"

    def psql(self, sql: str, login: str = "admin") -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [self.server.programs / "psql", "-XqAtw", "-v", "ON_ERROR_STOP=1", self.url_for(login)],
            input=sql, text=True, capture_output=True, env=self.server.env)

    def run(self, sql: str, login: str = "admin") -> str:
        done = self.psql(sql, login)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def rows(self, query: str, login: str = "admin") -> list[dict[str, Any]]:
        return list(json.loads(
            self.run(f"SELECT coalesce(json_agg(q), '[]') FROM ({query}) q", login)))

    def count(self, what: str) -> int:
        return int(self.run(f"SELECT count(*) FROM oledqc.{what}"))
