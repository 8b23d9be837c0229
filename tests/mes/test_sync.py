"""The outbox and oledqc sync, against a receiver that does as each test tells it."""
import base64
import json
import os
import random
import re
import signal
import sqlite3
import subprocess
import sys
import time

import pytest
from mes_schemas import cfx_names, texts, valid_b2mml, valid_cfx, valid_native
from mes_support import MODULE, Receiver, Shop, free_port

LIFE_OF_A_LOT = ["unit", "unit", "void", "cosmetic", "lot", "decision"]
SECRET = "s3cret/Token+value"


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server


@pytest.fixture
def shop(oledqc, receiver):
    shop = Shop(oledqc)
    shop.configure(url=receiver.url)
    return shop


def kinds(requests):
    return [request.headers["Oledqc-Message"] for request in requests]


def test_each_event_is_queued_as_it_happens_and_sent_once(shop, receiver):
    ids = shop.rejected_lot()
    queued = shop.messages()
    assert [message["kind"] for message in queued] == LIFE_OF_A_LOT and not receiver.seen

    assert shop.json("sync")["delivered"] == 6
    assert [request.key for request in receiver.kept] == [f'"{m["key"]}"' for m in queued]
    assert len({request.connection for request in receiver.kept}) == 1
    first, _, void, _, lot, decision = (valid_native(shop.oledqc.root, request.body)
                                        for request in receiver.kept)
    assert (first["id"], first["unit"]["id"]) == (queued[0]["key"], ids[0])
    assert void["void"]["result_id"] == ids[0]
    assert lot["lot"]["state"] == "rejected" and "results" not in lot
    assert decision["decision"]["decision"] == "concession"
    assert shop.json("sync")["delivered"] == 0 and len(receiver.seen) == 6


def test_a_real_test_is_queued_and_follows_the_schema(shop, receiver):
    record = shop.json("test", "--module", MODULE, "--serial", "A1", "--fault", "missing_row=12",
                       status=1)
    assert len(shop.messages()) == 1
    shop.run("sync")
    sent = valid_native(shop.oledqc.root, receiver.kept[0].body)
    assert sent["lot"] is None
    for key in ("id", "verdict", "measurements", "defects"):
        assert sent["unit"][key] == record[key]


def test_a_unit_whose_message_cannot_be_queued_is_not_half_stored(shop):
    shop.fill(None, "p")
    with sqlite3.connect(shop.db) as db:
        db.execute("CREATE TRIGGER no BEFORE INSERT ON outbox_bodies"
                   " BEGIN SELECT RAISE(ABORT, 'out of room'); END")
        with pytest.raises(AssertionError, match="out of room"):
            shop.fill(None, "p", prefix="T")
        counts = "SELECT (SELECT count(*) FROM results), (SELECT count(*) FROM outbox)"
        assert db.execute(counts).fetchone() == (1, 1)


def test_what_was_stored_before_any_mes_is_sent_as_it_stood_then(oledqc, receiver):
    shop = Shop(oledqc)
    shop.rejected_lot()
    assert "no MES is configured" in shop.run("sync", status=2).stderr
    held = shop.json("sync", "--url", receiver.url, status=3)
    assert (held["held"], held["delivered"], receiver.seen) == (6, 0, [])

    shop.run("sync", "--url", receiver.url, "--allow-simulated")
    assert kinds(receiver.kept) == LIFE_OF_A_LOT
    documents = receiver.documents()
    assert documents[0]["unit"]["void"] is None and documents[4]["lot"]["decision"] is None


def test_a_copy_of_the_database_gives_the_same_keys_and_bytes(shop, receiver):
    shop.open("L1", 8)
    shop.fill("L1", "pf")
    shop.run("lot", "close", "L1", status=1)
    shop.decide("L1", "return")
    shop.run("sync")
    original, shop.db = shop.db, shop.folder / "office.db"
    shop.run("merge", original)
    shop.run("sync")
    sent = [(request.key, request.body) for request in receiver.kept]
    assert len(sent) == 8 and sent[:4] == sent[4:]


def test_backfill_can_be_left_to_a_command(oledqc, receiver):
    shop = Shop(oledqc)
    shop.fill(None, "p", repeats=300)
    shop.configure(url=receiver.url, backfill="no")
    shop.fill(None, "p", prefix="T")
    assert shop.json("sync")["delivered"] == 1
    assert shop.json("outbox", "backfill") == {"queued": 300}
    assert shop.json("outbox", "backfill") == {"queued": 0}
    assert shop.json("sync")["delivered"] == 300


@pytest.mark.parametrize("live", [True, False])
def test_per_lot_sends_the_results_with_the_closing(shop, receiver, live):
    shop.configure(per="lot", **({"url": receiver.url} if live else {}))
    ids = shop.rejected_lot()
    shop.fill(None, "p", prefix="loose")
    shop.run("sync", "--url", receiver.url)
    assert sorted(kinds(receiver.kept)) == ["decision", "lot", "unit", "void"]
    lot, = (valid_native(shop.oledqc.root, request.body) for request in receiver.kept
            if request.headers["Oledqc-Message"] == "lot")
    assert [result["id"] for result in lot["results"][:2]] == ids


def test_changing_per_in_mid_lot_loses_no_unit(shop, receiver):
    shop.configure(url=receiver.url, per="lot")
    shop.open("L1", 8)
    ids = shop.fill("L1", "pf")
    shop.run("sync")
    shop.configure(url=receiver.url, per="unit")
    shop.run("lot", "close", "L1", status=1)
    shop.run("sync")
    assert [each["unit"]["id"] for each in receiver.documents()[:-1]] == ids


def test_b2mml_messages_are_valid(shop, receiver, reference):
    shop.configure(url=receiver.url, format="b2mml")
    shop.rejected_lot()
    shop.run("sync")
    assert {request.headers["Content-Type"] for request in receiver.kept} == {"application/xml"}
    roots = [valid_b2mml(reference, request.body) for request in receiver.kept]
    verdict = "//b:TestResult/b:EvaluatedCriterionResult | //b:Disposition"
    assert [texts(root, verdict)[0] for root in roots] == [
        "Passed", "Failed", "Voided", "Passed", "Rejected", "Restricted", "UnRestricted"]
    assert [f'"{texts(root, "//b:BODID")[0]}"' for root in roots] == [r.key for r in receiver.kept]


def test_cfx_messages_are_valid(shop, receiver, reference):
    shop.configure(url=receiver.url, format="cfx")
    shop.rejected_lot()
    shop.run("sync")
    messages = [valid_cfx(reference, request.body) for request in receiver.kept]
    assert [cfx_names(message) for message in messages] == [
        *[["WorkStarted", "UnitsTested", "WorkCompleted"]] * 3,
        ["WorkStarted", "UnitsInspected", "WorkCompleted"],
        ["WorkStarted", "WorkCompleted", "BlockMaterialsRequest"], ["UnitsInspected"]]
    ids = [envelope["UniqueID"] for message in messages for envelope in message]
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize("reply, state", [
    (500, "retrying"), (409, "retrying"), ("drop", "retrying"), ("stall", "retrying"),
    ((429, b"", {"Retry-After": 120}), "retrying"), (401, "paused"),
    ((307, b"", {"Location": "/elsewhere"}), "paused"),
])
def test_a_failed_message_waits_and_goes_again_unchanged(shop, receiver, reply, state):
    shop.configure(url=receiver.url, timeout="0.3 s")
    shop.fill(None, "p")
    receiver.reply = lambda request: reply
    status = shop.json("sync", status=3)
    assert (status["state"], status["waiting"], status["parked"]) == (state, 1, 0)
    assert status["problem"] and status["cure"]
    receiver.reply = lambda request: 201
    shop.configure(url=receiver.url)
    shop.run("sync")
    assert len({(each.key, each.body, each.path) for each in receiver.seen}) == 1
    assert len(receiver.seen) == 2


def test_an_unreachable_server_keeps_everything(shop):
    shop.fill(None, "ppp")
    status = shop.json("sync", "--url", f"http://127.0.0.1:{free_port()}/", status=3)
    assert (status["state"], status["waiting"]) == ("retrying", 3)
    assert shop.json("sync")["delivered"] == 3


def test_a_refused_message_is_parked_and_blocks_nothing(shop, receiver):
    shop.open("L1", 8)
    shop.fill("L1", "pfp")
    shop.run("lot", "close", "L1", status=1)
    refusal = (422, "unknown\r\n\x1b[31m序列".encode() + b"\xff" + b"x" * 10**6, {})
    receiver.reply = lambda request: refusal if b"S0002" in request.body else 200
    assert shop.json("sync", status=3)["delivered"] == 3
    parked, = shop.messages()
    assert (parked["state"], parked["status"], parked["serial"]) == ("parked", 422, "S0002")
    assert parked["answer"].startswith("HTTP 422: unknown [31m序列\ufffdxx")
    assert len(parked["answer"]) < 2100 and "HTTP 422" in shop.run("outbox", "list").stdout
    refused = receiver.seen[1]
    assert shop.run("outbox", "show", parked["key"], "--body").stdout.encode() == refused.body

    receiver.reply = lambda request: 200
    assert shop.json("sync", status=3)["delivered"] == 0
    assert shop.json("outbox", "resend", "--parked") == {"queued": 1}
    shop.run("sync")
    assert receiver.kept[-1][:2] == refused[:2]


def test_a_dismissed_message_stays_stored(shop, receiver):
    shop.fill(None, "p")
    shop.run("outbox", "dismiss", 1, status=2)
    shop.run("outbox", "dismiss", 1, "--reason", "a trial")
    assert shop.json("sync")["delivered"] == 0
    assert "a trial" in shop.json("outbox", "show", 1)["answer"]
    shop.run("outbox", "resend", 1, 99, status=2)
    assert shop.messages() == []
    shop.run("outbox", "resend", 1)
    assert shop.json("sync")["delivered"] == 1


def test_a_timer_needs_no_account_but_changing_the_queue_does(shop, receiver):
    shop.fill(None, "p")
    shop.run("user", "add", "supervisor-1", "--role", "supervisor", stdin="4711\n4711\n")
    shop.run("sync", "--url", receiver.url + "/other", status=2)
    shop.run("outbox", "dismiss", 1, "--reason", "none", status=2)
    assert shop.json("sync")["delivered"] == 1
    shop.run("outbox", "resend", 1, "--user", "supervisor-1", stdin="4711\n")


def test_a_decision_never_overtakes_the_verdict(shop, receiver):
    shop.rejected_lot()
    shop.fill(None, "p", prefix="unrelated")
    receiver.reply = lambda request: 500 if kinds([request]) == ["lot"] else 200
    assert shop.json("sync", status=3)["waiting"] == 2
    assert "decision" not in kinds(receiver.seen) and b"unrelated" in receiver.kept[-1].body
    receiver.reply = lambda request: 200
    shop.run("sync")
    assert kinds(receiver.kept)[-2:] == ["lot", "decision"]


@pytest.mark.parametrize("scheme", ["Bearer", "Basic"])
def test_a_secret_goes_to_the_server_and_nowhere_else(shop, receiver, scheme):
    (shop.folder / "token").write_bytes(b"\xef\xbb\xbf" + SECRET.encode() + b"\r\n")
    login = {"token_file": "token"} if scheme == "Bearer" else {"user": "qc", "password_env": "PW"}
    shop.configure(url=receiver.url + "?key=query-secret", **login)
    shop.oledqc.env["PW"] = SECRET
    shop.fill(None, "p")
    receiver.reply = lambda request: (400, f"{request.headers} {request.path}".encode(), {})
    said = [shop.run("sync", status=3), shop.run("outbox", "show", 1), shop.run("outbox", "list")]
    encoded = base64.b64encode(f"qc:{SECRET}".encode()).decode()
    credential = SECRET if scheme == "Bearer" else encoded
    assert receiver.seen[0].headers["Authorization"] == f"{scheme} {credential}"
    assert f"{scheme} [secret]" in said[1].stdout
    everything = "".join(done.stdout + done.stderr for done in said).encode()
    everything += b"".join(path.read_bytes() for path in shop.folder.glob("shop.db*"))
    for secret in (SECRET, credential, "query-secret"):
        assert secret.encode() not in everything


def test_a_secret_is_not_shown_to_another_server(shop, receiver):
    shop.configure(url=f"http://127.0.0.1:{free_port()}/", token_env="TOKEN")
    shop.fill(None, "p")
    assert "token_env" in shop.json("sync", status=3)["problem"]
    shop.run("sync", "--url", receiver.url, env={"TOKEN": SECRET})
    assert "Authorization" not in receiver.kept[0].headers


def test_the_drop_folder_gets_whole_files_with_safe_names(shop):
    folder = shop.folder / "drop box"
    shop.configure(url=folder.as_uri())
    shop.open("../批 1", 8)
    ids = shop.fill("../批 1", "pp", prefix="长" * 150 + "/")
    assert "mounted" in shop.json("sync", status=3)["cure"] and not folder.exists()
    folder.mkdir()
    (folder / f".{shop.messages()[0]['key']}.part").write_text("left by a killed sender")
    shop.run("sync")
    paths = sorted(folder.iterdir())
    assert {json.loads(path.read_text())["unit"]["id"] for path in paths} == set(ids)
    assert len(paths) == 2
    name = r"\d{8}T\d{6}\.\d{3}Z_SIMULATED_%2E%2E%2F批%201_长+~\w{8}_unit_[-0-9a-f]{36}\.json"
    assert all(re.fullmatch(name, path.name) for path in paths)


def test_two_senders_at_once_send_each_message_once(shop, receiver):
    shop.fill(None, "p", repeats=200)
    senders = [shop.start("sync", "--json") for _ in range(2)]
    assert sum(json.loads(sender.communicate()[0])["delivered"] for sender in senders) == 200
    assert [sender.returncode for sender in senders] == [0, 0]
    assert len(receiver.seen) == 200


def test_testing_goes_on_while_the_server_stalls(shop, receiver):
    shop.configure(url=receiver.url, timeout="10 min")
    shop.fill(None, "p")
    receiver.reply = lambda request: "stall"
    sender = shop.start("sync")
    try:
        assert receiver.stalling.wait(60)
        shop.fill(None, "p", prefix="T")
        assert sender.poll() is None
        sender.send_signal(signal.SIGTERM)
        sender.communicate(timeout=60)
    finally:
        sender.kill()
    assert sender.returncode == 3 and len(shop.messages()) == 2


def test_nothing_is_lost_to_a_bad_server_and_a_killed_sender(shop, receiver):
    """OLEDQC_MESSAGES=10000 gives the full run."""
    count = int(os.environ.get("OLEDQC_MESSAGES", 1000))
    shop.configure(url=receiver.url, timeout="0.2 s")
    ids = shop.fill(None, "pf", repeats=count // 2)
    dice = random.Random(6)
    faults = ["drop", "keep and drop", 503] * 5 + [422, 429] * 2 + ["stall", 401]
    met, kills = set(), 0

    def reply(request):
        chosen = faults[len(receiver.seen) // 23 % len(faults)] if len(receiver.seen) % 23 == 0 \
            else 200
        met.add(chosen)
        if len(receiver.seen) == kill_at and sender:
            time.sleep(dice.random() / 500)
            sender.kill()
        return chosen

    receiver.reply = reply
    for _ in range(count):
        kill_at = len(receiver.seen) + dice.randrange(1, 500)
        sender = None
        sender = shop.start("sync")
        sender.communicate()
        assert sender.returncode in (0, 3, -signal.SIGKILL)
        kills += sender.returncode < 0
        if sender.returncode == 0:
            break
        if sender.returncode == 3:
            shop.run("outbox", "resend", "--parked")

    assert sender.returncode == 0 and kills > 0 and met == {200, *faults}
    assert {document["unit"]["id"] for document in receiver.documents()} == set(ids)
    attempts = {(json.loads(body)["unit"]["id"], key, body) for key, body, *_ in receiver.seen}
    assert len(attempts) == len({each.key for each in receiver.seen}) == count
    print(f"{count} messages, {len(receiver.seen)} requests, {kills} kills")


def test_the_example_receiver_keeps_each_message_once(shop):
    command = [sys.executable, shop.oledqc.root / "examples/mes_receiver.py", "--port", "0",
               "--folder", shop.folder / "inbox"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as example:
        try:
            shop.configure(url=example.stdout.readline().split()[-1])
            shop.fill(None, "f")
            shop.run("sync")
            shop.run("outbox", "resend", "--all")
            shop.run("sync")
        finally:
            example.terminate()
        first, second = example.stdout.readlines()
    assert first.startswith("new") and "S0001 fail (simulated)" in first
    assert second.startswith("repeat") and len(list((shop.folder / "inbox").iterdir())) == 1
