"""oledqc sync against nginx, tinyproxy and OpenSSH."""
import json
import subprocess
import time
import types
import urllib.parse

import mes_servers
import pytest
from mes_support import Receiver, Shop


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nginx")
    with mes_servers.nginx(folder) as (port, strict_port):
        yield types.SimpleNamespace(folder=folder, ca=folder / "ca.pem", port=port,
                                    url=f"https://127.0.0.1:{port}",
                                    strict_url=f"https://127.0.0.1:{strict_port}/")


@pytest.fixture
def shop(oledqc):
    shop = Shop(oledqc)
    shop.ids = shop.fill(None, "pf")
    return shop


def pause(shop, **options):
    status = shop.json("sync", status=3, **options)
    assert (status["state"], status["waiting"], status["parked"]) == ("paused", 2, 0), status
    return status["problem"] + status["cure"]


def test_a_backlog_drains_over_one_tls_connection(shop, web):
    shop.fill(None, "p", prefix="T", repeats=298)
    shop.configure(url=web.url + "/open", ca_file=web.ca)
    shop.run("sync")
    keys = {f'"{message["key"]}"' for message in shop.messages("--all")}
    for _ in range(100):  # nginx logs a request after answering it
        lines = [line.split() for line in (web.folder / "access.log").read_text().splitlines()]
        connections = [line[0] for line in lines if line[-1] in keys]
        if len(connections) == 300:
            break
        time.sleep(0.05)
    assert len(connections) == 300 and len(set(connections)) == 1


def test_tls_is_always_verified(shop, web):
    shop.configure(url=web.url + "/open")
    assert "ca_file" in pause(shop)
    shop.configure(url=web.url + "/open", ca_file=web.folder / "stranger.pem")
    assert "not trusted" in pause(shop)
    shop.configure(url=f"https://localhost:{web.port}/open", ca_file=web.ca)
    assert "host name" in pause(shop)


@pytest.mark.parametrize("path, login, secret", [
    ("/bearer", {"token_env": "SECRET"}, "right-token"),
    ("/basic", {"user": "qc", "password_env": "SECRET"}, "pass word"),
])
def test_a_wrong_login_pauses_and_the_right_one_delivers(shop, web, path, login, secret):
    shop.configure(url=web.url + path, ca_file=web.ca, **login)
    assert "HTTP 401" in pause(shop, env={"SECRET": "wrong"})
    assert shop.json("sync", env={"SECRET": secret})["delivered"] == 2


def test_a_client_certificate(shop, web):
    def present(name):
        shop.configure(url=web.strict_url, ca_file=web.ca, client_cert=web.folder / f"{name}.pem",
                       client_key=web.folder / f"{name}.key", key_password_env="PHRASE")

    shop.configure(url=web.strict_url, ca_file=web.ca)
    assert "client_cert" in pause(shop)
    present("stranger")
    assert "client_cert" in pause(shop, env={"PHRASE": "unused"})
    present("client")
    assert "client_key" in pause(shop, env={"PHRASE": "wrong"})
    assert shop.json("sync", env={"PHRASE": "key-phrase"})["delivered"] == 2


def test_a_client_certificate_as_pkcs12(shop, web):
    subprocess.run(["openssl", "pkcs12", "-export", "-in", "client.pem", "-inkey", "client.key",
                    "-passin", "pass:key-phrase", "-passout", "pass:other", "-out", "client.p12"],
                   cwd=web.folder, check=True)
    shop.configure(url=web.strict_url, ca_file=web.ca, client_cert=web.folder / "client.p12",
                   key_password_env="PHRASE")
    assert shop.json("sync", env={"PHRASE": "other"})["delivered"] == 2


def test_a_message_too_large_for_the_server_is_parked(shop, web):
    shop.configure(url=web.url + "/small", ca_file=web.ca)
    shop.run("sync", status=3)
    assert [(each["state"], each["status"]) for each in shop.messages()] == [("parked", 413)] * 2


@pytest.mark.parametrize("tls", [True, False])
def test_a_proxy_with_a_login(shop, web, tls):
    with mes_servers.proxy(shop.folder) as proxy, Receiver() as receiver:
        shop.configure(url=web.url + "/open" if tls else receiver.url, ca_file=web.ca, proxy=proxy)
        assert "proxy_user" in pause(shop)
        shop.configure(url=web.url + "/open" if tls else receiver.url, ca_file=web.ca, proxy=proxy,
                       proxy_user="gate", proxy_password_env="WORD")
        assert shop.json("sync", env={"WORD": "proxyword"})["delivered"] == 2
    assert ("CONNECT 127.0.0.1" if tls else "POST http") in (shop.folder / "proxy.log").read_text()


def test_sftp(shop):
    inbox = shop.folder / 'in "box" 收'
    with mes_servers.sshd(shop.folder) as server:
        url = server + urllib.parse.quote(str(inbox))
        for hosts in ({}, {"known_hosts": "wrong_hosts"}, {"known_hosts": "missing"}):
            shop.configure(url=url, ssh_key="user", **hosts)
            assert "known_hosts" in pause(shop)
        shop.configure(url=url, ssh_key="stranger", known_hosts="known_hosts")
        assert "login" in pause(shop)
        shop.configure(url=url, ssh_key="user", known_hosts="known_hosts")
        assert "Create the folder" in pause(shop)

        inbox.mkdir()
        shop.run("sync")
        shop.run("outbox", "resend", "--all")
        shop.run("sync")
    arrived = [json.loads(path.read_text())["unit"]["id"] for path in inbox.iterdir()]
    assert sorted(arrived) == sorted(shop.ids)
    assert not list(inbox.glob(".*"))
    assert (shop.folder / "sshd.log").read_text().count("Accepted publickey") == 3
