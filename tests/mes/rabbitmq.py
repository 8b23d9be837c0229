"""Debian's RabbitMQ on loopback, in a folder of the test's, and a relay that cuts its links."""
import contextlib
import json
import os
import select
import signal
import socket
import subprocess
import threading

from amqp_peer import wait_until
from mes_servers import listens, make_certificate, program, serving
from mes_support import free_port

USER, PASSWORD, VIRTUAL_HOST = "qc", "pass-word-1", "factory"
# One scheduler that sleeps when idle: the broker shares a small machine with the other tests.
CHEAP_ERLANG = "+S 1:1 +SDcpu 1:1 +SDio 2 +sbwt none +sbwtdcpu none +sbwtdio none"


def definitions():
    here = {"vhost": VIRTUAL_HOST, "durable": True, "auto_delete": False, "arguments": {}}
    return {
        "vhosts": [{"name": name} for name in ("/", VIRTUAL_HOST)],
        "users": [{"name": name, "password": PASSWORD, "tags": ""}
                  for name in (USER, "reader", "guest")],
        "permissions": [
            {"user": USER, "vhost": VIRTUAL_HOST, "configure": "", "write": "^cfx$", "read": ""},
            {"user": "guest", "vhost": VIRTUAL_HOST, "configure": "", "write": "^cfx$", "read": ""},
            {"user": "reader", "vhost": VIRTUAL_HOST, "configure": "", "write": "", "read": ".*"}],
        "exchanges": [{"name": "cfx", "type": "topic", **here}],
        "queues": [{"name": "mes", **here}],
        "bindings": [{"source": "cfx", "destination": "mes", "destination_type": "queue",
                      "routing_key": "oledqc.#", **here}]}


class Broker:
    """The exchange `cfx` feeds the durable queue `mes`. Its certificate is for cfx.test."""

    def __init__(self, folder, epmd_port):
        self.folder, self.port, self.tls_port = folder, free_port(), free_port()
        self.process = None
        make_certificate(folder, "ca")
        make_certificate(folder, "server", "-CA", "ca.pem", "-CAkey", "ca.key", "-addext",
                         "basicConstraints=CA:FALSE", "-addext", "subjectAltName=DNS:cfx.test")
        (folder / "definitions.json").write_text(json.dumps(definitions()))
        (folder / "env").write_text("")
        (folder / "plugins").write_text("[rabbitmq_amqp1_0].\n")
        (folder / "rabbitmq.conf").write_text(f"""
            listeners.tcp.1 = 127.0.0.1:{self.port}
            listeners.ssl.1 = 127.0.0.1:{self.tls_port}
            ssl_options.certfile = {folder}/server.pem
            ssl_options.keyfile = {folder}/server.key
            distribution.listener.interface = 127.0.0.1
            load_definitions = {folder}/definitions.json
            disk_free_limit.absolute = 1MB
            log.console = true
            log.file = false
            """.replace("    ", ""))
        own = dict(CONF_ENV_FILE=folder / "env", CONFIG_FILE=folder / "rabbitmq.conf",
                   ENABLED_PLUGINS_FILE=folder / "plugins", MNESIA_BASE=folder / "data",
                   LOG_BASE=folder / "logs", PID_FILE=folder / "pid", DIST_PORT=free_port(),
                   NODENAME="oledqc@localhost",
                   SERVER_ADDITIONAL_ERL_ARGS=CHEAP_ERLANG + " -start_epmd false")
        self.env = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8",
                    "ERL_EPMD_PORT": str(epmd_port), "ERL_EPMD_ADDRESS": "127.0.0.1",
                    **{f"RABBITMQ_{name}": str(value) for name, value in own.items()}}

    def start(self):
        log = self.folder / "broker.log"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                ["/usr/lib/rabbitmq/bin/rabbitmq-server"], env=self.env, cwd=self.folder,
                stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)
        wait_until(lambda: "startup complete" in log.read_text() or self.process.poll() is not None,
                   300)
        assert self.process.poll() is None, log.read_text()

    def kill(self):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        wait_until(lambda: not listens(self.port))


@contextlib.contextmanager
def rabbitmq(folder):
    """Left to itself, Erlang would start a port mapper on every address and leave it running."""
    port = free_port()
    mapper = [program("epmd"), "-address", "127.0.0.1", "-port", str(port)]
    with serving(mapper, port, folder / "epmd.log"):
        broker = Broker(folder, port)
        try:
            broker.start()
            yield broker
        finally:
            broker.kill()


class Relay:
    """Passes bytes to a port, and cuts each connection once `allowance()` bytes have gone there."""

    def __init__(self, port, allowance):
        self.target, self.allowance = port, allowance
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.cuts = self.carried = 0

    def __enter__(self):
        threading.Thread(target=self.listen, daemon=True).start()
        return self

    def __exit__(self, *details):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def listen(self):
        with contextlib.suppress(OSError):
            while True:
                client = self.listener.accept()[0]
                threading.Thread(target=self.carry, args=(client, self.allowance()),
                                 daemon=True).start()

    def carry(self, client, left):
        with (contextlib.suppress(OSError), client,
              socket.create_connection(("127.0.0.1", self.target)) as server):
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while left > 0:
                source = select.select([client, server], [], [])[0][0]
                data = source.recv(min(left, 65536) if source is client else 65536)
                if not data:
                    return
                (server if source is client else client).sendall(data)
                if source is client:
                    left -= len(data)
                    self.carried += len(data)
            self.cuts += 1
