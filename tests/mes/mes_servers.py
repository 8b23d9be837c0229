"""Real servers on loopback, each with a private configuration in a folder of the test's."""
import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import time

from mes_support import free_port


def program(name):
    path = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    assert path, f"{name} is not installed; scripts/test installs it"
    return path


@contextlib.contextmanager
def serving(command, port, log):
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            deadline = time.monotonic() + 60
            while not listens(port):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.01)
            yield
        finally:
            server.terminate()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def make_certificate(folder, name, *options, password=None):
    """Writes NAME.pem and NAME.key."""
    protection = ["-passout", f"pass:{password}"] if password else ["-nodes"]
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-days", "2", "-subj", f"/CN={name}", "-keyout",
                    f"{name}.key", "-out", f"{name}.pem", *protection, *options],
                   cwd=folder, check=True, capture_output=True)


@contextlib.contextmanager
def nginx(folder):
    """Yields two TLS ports, the second of which wants a client certificate and offers HTTP/2.
    Each request leaves a line "connection status key" in access.log."""
    signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"]
    make_certificate(folder, "ca")
    make_certificate(folder, "stranger")
    make_certificate(folder, "server", *signed, "-addext", "subjectAltName=IP:127.0.0.1")
    make_certificate(folder, "client", *signed, password="key-phrase")
    (folder / "users").write_text("qc:{PLAIN}pass word\n")
    ports = free_port(), free_port()
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid {folder}/nginx.pid; events {{}}
        http {{
            {temporary}
            log_format brief escape=none '$connection $status $http_idempotency_key';
            access_log {folder}/access.log brief;
            ssl_certificate server.pem; ssl_certificate_key server.key;
            ssl_protocols TLSv1.2 TLSv1.3;
            server {{
                listen 127.0.0.1:{ports[0]} ssl;
                location /open {{ return 201; }}
                location /check {{ return 200 '{{"allowed": true}}'; }}
                location /bearer {{
                    if ($http_authorization != "Bearer right-token") {{ return 401; }}
                    return 201;
                }}
                location /basic {{
                    auth_basic mes; auth_basic_user_file users; try_files /none /open;
                }}
                location /small {{ client_max_body_size 100; return 201; }}
            }}
            server {{
                listen 127.0.0.1:{ports[1]} ssl http2;
                ssl_client_certificate ca.pem; ssl_verify_client on;
                location / {{ return 201; }}
            }}
        }}""")
    command = [program("nginx"), "-e", "stderr", "-p", folder, "-c", folder / "nginx.conf"]
    with serving(command, ports[1], folder / "nginx.log"):
        yield ports


@contextlib.contextmanager
def proxy(folder):
    """Yields the URL of a proxy that wants the login gate:proxyword, and logs to proxy.log."""
    port = free_port()
    (folder / "proxy.conf").write_text(
        f"Port {port}\nListen 127.0.0.1\nAllow 127.0.0.1\nBasicAuth gate proxyword\n"
        f'LogLevel Connect\nLogFile "{folder}/proxy.log"\n')
    with serving([program("tinyproxy"), "-d", "-c", folder / "proxy.conf"], port,
                 folder / "proxy.out"):
        yield f"http://127.0.0.1:{port}"


@contextlib.contextmanager
def sshd(folder):
    """Yields the URL of an SFTP-only server that admits the key `user`, and writes known_hosts."""
    for name in ("host", "user", "stranger"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name],
                       check=True)
    port = free_port()
    for name, key in (("known_hosts", "host"), ("wrong_hosts", "stranger")):
        (folder / name).write_text(f"[127.0.0.1]:{port} " + (folder / f"{key}.pub").read_text())
    (folder / "sshd.conf").write_text(f"""
        ListenAddress 127.0.0.1:{port}
        HostKey {folder}/host
        PidFile none
        AuthorizedKeysFile {folder}/user.pub
        AuthenticationMethods publickey
        AllowUsers {getpass.getuser()}
        StrictModes no
        DisableForwarding yes
        Subsystem sftp internal-sftp
        ForceCommand internal-sftp""")
    if os.geteuid() == 0:
        os.makedirs("/run/sshd", exist_ok=True)  # sshd insists on it; its service would make it
    with serving([program("sshd"), "-D", "-e", "-f", folder / "sshd.conf"], port,
                 folder / "sshd.log"):
        yield f"sftp://{getpass.getuser()}@127.0.0.1:{port}"
