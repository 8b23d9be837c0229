"""Delivery of CFX over AMQP 1.0, to a listener that gives every kind of outcome."""
import json
import signal
import socket
import subprocess

import pytest
from proton import Condition, Delivery, SSLDomain

from amqp_peer import (PRESENCE, Peer, body_of, check_wire_form, envelope_of, name_of,
                       short_names, wait_until)
from mes_schemas import cfx_names, valid_cfx
from mes_servers import make_certificate
from mes_support import MODULE, Receiver, Shop, free_port

TEST = ["StationStateChanged", "WorkStarted", "UnitsTested", "WorkCompleted",
        "StationStateChanged"]


@pytest.fixture
def shop(oledqc):
    return Shop(oledqc)


@pytest.fixture
def peer():
    with Peer() as listening:
        yield listening


def bodies(peer, name):
    return [envelope_of(message)["MessageBody"] for message in peer.kept
            if name_of(message).endswith(name)]


def only_for(name, outcome):
    return lambda message: outcome if name_of(message).endswith(name) else Delivery.ACCEPTED


def mes_findings(shop):
    return shop.run("doctor", status=None).stdout


@pytest.mark.parametrize("packed", ["no", "yes"])
def test_a_lot_goes_one_envelope_to_a_message(shop, peer, packed):
    shop.configure(url=peer.url, gzip=packed, virtual_host="line 1", heartbeat="90 s")
    shop.rejected_lot()
    assert shop.json("sync")["delivered"] == 6
    assert short_names(peer.kept) == [
        "EndpointConnected", "Heartbeat", "RecipeActivated", *TEST, *TEST, *TEST[1:4],
        "WorkStarted", "UnitsInspected", "WorkCompleted", "WorkStarted", "WorkCompleted",
        "BlockMaterialsRequest", "UnitsInspected", "EndpointShuttingDown"]
    envelopes = [check_wire_form(message) for message in peer.kept]
    assert len({envelope["UniqueID"] for envelope in envelopes}) == len(envelopes)
    assert {message.content_encoding == "gzip" for message in peer.kept} == {packed == "yes"}
    assert peer.hostnames == ["vhost:line 1"]
    assert [each["UnitCount"] for each in bodies(peer, "WorkCompleted")] == [1, 1, 1, 1, 0]
    beat, = bodies(peer, "Heartbeat")
    assert beat["HeartbeatFrequency"] == "00:01:30"
    assert beat["CFXHandle"] == envelopes[0]["Source"] == "oledqc.simulated-station.line-1"
    recipe, = bodies(peer, "RecipeActivated")
    assert (recipe["RecipeName"], recipe["WorkOrderIdentifier"]["Batch"]) == (MODULE, "L1")
    stored = shop.run("outbox", "show", 1, "--body").stdout
    assert json.loads(stored) == envelopes[2:8]


def test_the_bodies_fit_the_sdks_types(shop, peer, reference):
    shop.configure(url=peer.url)
    shop.rejected_lot()
    shop.run("sync")
    unknown_to_schema = ("StationStateChanged", "RecipeActivated")
    known = [body_of(each) for each in peer.events()
             if not name_of(each).endswith(unknown_to_schema)]
    assert len(valid_cfx(reference, b"[" + b",".join(known) + b"]")) == 16


def test_state_and_recipe_follow_the_stored_tests(shop, peer):
    shop.configure(url=peer.url)
    small = ["test", "--module", "HG-7240HW04216P01"]
    shop.run(*small, "--serial", "A")
    shop.run(*small, "--serial", "B", "--fault", "unplug=300ms", status=3)
    shop.run("sync")
    shop.run(*small, "--serial", "C", "--fault", "empty", status=3)
    shop.open("L1", 8)
    shop.fill("L1", "p")
    shop.run("sync")
    changes = bodies(peer, "StationStateChanged")
    states = ["2200", "1100", "2200", "1100", "5000", "1100", "2200", "1100", "2200"]
    assert [(each["OldState"], each["NewState"]) for each in changes] == [*zip(states, states[1:])]
    assert "00:00:00" < changes[1]["OldStateDuration"] < "00:01:00"
    assert [each["RecipeName"] for each in bodies(peer, "RecipeActivated")] == [small[2], MODULE]


@pytest.mark.parametrize("queued_as, per", [("json", "unit"), ("b2mml", "lot")])
def test_other_formats_go_as_cfx_and_stay_stored_as_they_were(shop, peer, queued_as, per):
    with Receiver() as web:
        shop.configure(url=web.url, format=queued_as, per=per)
        shop.rejected_lot()
        shop.run("sync", "--url", peer.url)
        tested = [body["TestedUnits"][0]["UnitIdentifier"] for body in bodies(peer, "UnitsTested")]
        assert set(tested) == {"S0001", "S0002"}
        assert len(bodies(peer, "BlockMaterialsRequest")) == 1
        assert all(check_wire_form(message) for message in peer.kept)
        shop.run("sync")
        assert len(web.kept) == len(shop.messages("--all"))
        assert not any(b"MessageName" in request.body for request in web.kept)


def test_a_url_alone_is_enough_and_simulated_results_wait(shop):
    shop.fill(None, "p")
    with Peer("/exchange/cfx") as peer:
        assert shop.json("sync", "--url", peer.url, status=3)["held"] == 1
        assert peer.hostnames == []
        shop.run("sync", "--url", peer.url, "--allow-simulated")
        assert short_names(peer.events()) == ["RecipeActivated", *TEST]


@pytest.mark.parametrize("path, address", [("//cfx", "/cfx"), ("/a%2Fb", "a/b")])
def test_any_address_can_be_written(shop, path, address):
    with Peer(address) as peer:
        shop.configure(url=f"amqp://127.0.0.1:{peer.port}{path}")
        assert "can be reached" in mes_findings(shop)


def test_another_format_is_refused(shop, peer):
    shop.configure(url=peer.url, format="json")
    assert "station.ini:6: AMQP carries only the format cfx" in shop.run("sync", status=2).stderr


def test_another_virtual_host_is_another_mes(shop, peer):
    shop.configure(url=peer.url, virtual_host="factory")
    shop.run("user", "add", "engineer-1", "--role", "engineer", stdin="1234\n")
    shop.run("sync")
    shop.configure(url=peer.url, virtual_host="trial")
    assert "takes a supervisor" in shop.run("sync", status=2).stderr


def test_other_receivers_of_cfx_get_what_they_always_did(shop):
    with Receiver() as web:
        shop.configure(url=web.url, format="cfx")
        shop.fill(None, "p")
        shop.run("sync")
        assert cfx_names(web.documents()[0]) == TEST[1:4]


@pytest.mark.parametrize("outcome, state, words", [
    (Delivery.RELEASED, "waiting", "released"),
    (Delivery.MODIFIED, "waiting", "modified"),
    ("settle", "waiting", "no outcome"),
    ("stall", "waiting", "no answer"),
    ("drop", "waiting", ""),
    ("undeliverable", "parked", "undeliverable"),
    (Condition("amqp:resource-limit-exceeded", "full"), "waiting", "full"),
    (Condition("amqp:decode-error", "no \x1b[2Jgood"), "parked", "decode-error: no [2Jgood"),
], ids=str)
def test_only_accepted_is_delivered(shop, peer, outcome, state, words):
    shop.configure(url=peer.url, timeout="2 s" if outcome == "stall" else "60 s")
    shop.fill(None, "p")
    peer.outcome = only_for("UnitsTested", outcome)
    assert shop.json("sync", status=3)["delivered"] == 0
    message, = shop.messages()
    assert message["state"] == state and words in message["answer"]

    peer.outcome = lambda message: Delivery.ACCEPTED
    shop.run("outbox", "resend", "--all")
    shop.run("sync")
    first, second = [each for each in peer.seen if name_of(each).endswith("UnitsTested")]
    assert (first.id, body_of(first)) == (second.id, body_of(second))


def test_a_message_that_ends_the_connection_does_not_hold_up_the_rest(shop, peer):
    shop.configure(url=peer.url)
    shop.fill(None, "ppp")
    peer.outcome = lambda message: "drop" if b"S0001" in body_of(message) else Delivery.ACCEPTED
    assert shop.json("sync", status=3)["delivered"] == 2


def test_a_whole_lot_passes_through_little_credit(shop, peer):
    peer.credit = 1
    shop.configure(url=peer.url, per="lot")
    shop.open("L1", 810)
    shop.fill("L1", "p", repeats=78)
    shop.fill("L1", "ff", prefix="F")
    shop.run("lot", "close", "L1", status=1)
    shop.run("sync")
    assert len(bodies(peer, "UnitsTested")) == 80


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_sender_that_is_ended_repeats_under_the_same_id(shop, peer, ending):
    shop.fill(None, "p")
    shop.configure(url=peer.url, timeout="3600 s")
    peer.outcome = only_for("UnitsTested", "stall")
    with shop.start("sync") as sender:
        wait_until(lambda: len(peer.events()) == 5)
        sender.send_signal(ending)
        assert sender.wait(60) != 0
    assert len(bodies(peer, "ShuttingDown")) == (ending == signal.SIGTERM)
    peer.outcome = lambda message: Delivery.ACCEPTED
    shop.run("sync")
    ids = [message.id for message in peer.seen if name_of(message) not in PRESENCE]
    assert ids[:6] == ids[6:]


@pytest.mark.threaded
def test_the_app_stays_present_between_tests(shop):
    """The peer wants a frame each 2 s, which only empty ones give it between heartbeats."""
    with Peer(idle_timeout=2) as peer:
        shop.configure(url=peer.url, heartbeat="3 s")
        command = [shop.oledqc.build / "tests/mes/stay_present", shop.db, shop.station]
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=shop.oledqc.env) as app:
            wait_until(lambda: bodies(peer, "Heartbeat"))
            shop.fill(None, "p")
            wait_until(lambda: len(peer.events()) == 6 and len(bodies(peer, "Heartbeat")) >= 2)
            assert len(peer.hostnames) == 1 and not peer.endings
            peer.outcome = only_for("Heartbeat", "drop")
            wait_until(lambda: peer.endings)
            peer.outcome = lambda message: Delivery.ACCEPTED
            wait_until(lambda: short_names(peer.kept)[-2:] == ["EndpointConnected", "Heartbeat"])
        assert app.returncode == 0
        assert short_names(peer.kept)[-1] == "EndpointShuttingDown"
        assert len(shop.messages("--all")) == 1


def test_every_wait_ends(shop, peer):
    shop.fill(None, "p")
    peer.credit = 0
    with socket.create_server(("127.0.0.1", 0)) as mute:
        for url, words in [(peer.url, "no answer"),
                           (f"amqp://localhost:{mute.getsockname()[1]}/cfx", "no answer"),
                           (f"amqp://127.0.0.1:{free_port()}/cfx", "refused")]:
            shop.configure(url=url, timeout="0.5 s")
            status = shop.json("sync", status=3)
            assert status["state"] == "retrying" and words in status["problem"]


def test_doctor_sends_nothing_and_names_a_wrong_address_or_port(shop, peer):
    for url, words in [(peer.url, "can be reached"),
                       (peer.url + "x", "no such exchange or address"),
                       (peer.url.replace("amqp", "amqps"), "another scheme")]:
        shop.configure(url=url)
        assert words in mes_findings(shop)
    assert not peer.seen


def test_tls_checks_the_authority_the_name_and_the_station(shop):
    folder = shop.folder
    signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"]
    make_certificate(folder, "ca")
    make_certificate(folder, "stranger")
    make_certificate(folder, "server", *signed, "-addext", "subjectAltName=DNS:cfx.test")
    make_certificate(folder, "client", *signed, password="key-phrase")
    (folder / "phrase").write_text("key-phrase\n")
    (folder / "wrong").write_text("hunter2\n")
    tls = SSLDomain(SSLDomain.MODE_SERVER)
    tls.set_credentials(str(folder / "server.pem"), str(folder / "server.key"), None)
    tls.set_trusted_ca_db(str(folder / "ca.pem"))
    tls.set_peer_authentication(SSLDomain.VERIFY_PEER, str(folder / "ca.pem"))
    right = dict(ca_file="ca.pem", tls_name="cfx.test", virtual_host="v", client_cert="client.pem",
                 client_key="client.key", key_password_file="phrase")
    shop.fill(None, "p")
    with Peer(tls=tls) as peer:
        for change, words in [
                (dict(ca_file="stranger.pem"), "certificate is not trusted"),
                (dict(ca_file=""), "certificate is not trusted"),
                (dict(tls_name="other.test"), "is not for other.test"),
                (dict(tls_name=""), "is not for 127.0.0.1"),
                (dict(ca_file="phrase"), "this ca_file"),
                (dict(key_password_file="wrong"), "this client_cert")]:
            shop.configure(url=peer.url, **{**right, **change})
            status = shop.json("sync", status=3)
            assert status["state"] == "paused" and words in status["problem"], change
        assert words in mes_findings(shop)
        shop.configure(url=peer.url, **{**right, "client_cert": "", "client_key": ""})
        assert "certificate" in shop.json("sync", status=3)["problem"]
        assert not peer.seen
        shop.configure(url=peer.url, **right)
        shop.run("sync")
        assert len(peer.events()) == 6
        shop.configure(url=peer.url, **{**right, "ca_file": ""})
        shop.run("outbox", "resend", "--all")
        shop.run("sync", env={"SSL_CERT_FILE": str(folder / "ca.pem")})
