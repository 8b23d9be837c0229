"""CFX through a real RabbitMQ. It is one test, since the broker takes seconds to start.

OLEDQC_RECORDS=10000 makes the long run; pytest's -s shows its figures."""
import collections
import concurrent.futures
import os
import random
import time

import pytest
from proton.reactor import AtMostOnce
from proton.utils import BlockingConnection

from conftest import Program
from amqp_peer import PRESENCE, body_of, check_wire_form, name_of, short_names
from rabbitmq import PASSWORD, USER, VIRTUAL_HOST, Relay, rabbitmq
from mes_support import Shop

RECORDS = int(os.environ.get("OLEDQC_RECORDS", 200))
STATIONS = 2
BROKER_KILLS = 1 + RECORDS // 2500
BYTES_OF_A_RECORD = 6000


def new_shop(folder):
    folder.mkdir()
    (folder / "password").write_text(PASSWORD)
    (folder / "password").chmod(0o600)
    return Shop(Program(folder))


def configure(shop, port, address="exchange/cfx", scheme="amqp", **keys):
    keys = {"user": USER, "password_file": "password", "virtual_host": VIRTUAL_HOST, **keys}
    shop.configure(url=f"{scheme}://127.0.0.1:{port}/{address}", **keys)


def drain(broker, last_serial):
    """Yields the queue's messages, up to the farewell that follows the given serial."""
    connection = BlockingConnection(
        f"amqp://127.0.0.1:{broker.port}", user="reader", password=PASSWORD, timeout=120,
        virtual_host=f"vhost:{VIRTUAL_HOST}", allowed_mechs="PLAIN", allow_insecure_mechs=True)
    receiver = connection.create_receiver("/amq/queue/mes", credit=200,
                                          options=AtMostOnce())
    ended = False
    while True:
        message = receiver.receive()
        yield message
        ended |= last_serial.encode() in body_of(message)
        if ended and name_of(message) == "CFX.EndpointShuttingDown":
            connection.close()
            return


def doctor_names_what_is_wrong(broker, shop):
    (shop.folder / "wrong").write_text("hunter2")
    tls = dict(scheme="amqps", port=broker.tls_port, ca_file=broker.folder / "ca.pem")
    shop.fill(None, "p", prefix="FIRST")
    for keys, words in [
            (dict(password_file="wrong"), "refuses the user or the password"),
            (dict(address="exchange/cfy"), "no such exchange"),
            (dict(address="exchanges/cfx/key"), "does not take that address"),
            (dict(virtual_host="other"), "no such virtual host"),
            (dict(virtual_host=""), "no such virtual host"),
            (dict(port=broker.tls_port), "does not speak AMQP 1.0"),
            (tls, "certificate is not trusted, or is not for 127.0.0.1")]:
        configure(shop, **{"port": broker.port, **keys})
        said = shop.run("doctor", status=None).stdout
        assert words in " ".join(said.split()), (keys, said)
        status = shop.json("sync", status=3)
        assert status["state"] == "paused" and words in status["problem"], keys
        assert "hunter2" not in said + str(status) and PASSWORD not in said + str(status)
    configure(shop, broker.port, user="reader")
    assert "does not let this user deliver" in shop.json("sync", status=3)["problem"]
    assert PASSWORD.encode() not in shop.db.read_bytes()
    configure(shop, **tls, tls_name="cfx.test", gzip="yes")


def a_test_arrives_over_tls(broker, shop):
    shop.run("sync")
    arrived = [message for message in drain(broker, "FIRST") if check_wire_form(message)]
    assert short_names(arrived) == [
        "EndpointConnected", "Heartbeat", "RecipeActivated", "StationStateChanged", "WorkStarted",
        "UnitsTested", "WorkCompleted", "StationStateChanged", "EndpointShuttingDown"]


def send_until_empty(shop, relay, chance):
    """Kills senders after a random share of the traffic. Returns how many."""
    kills, deadline = 0, time.monotonic() + 300 + RECORDS / 5
    while time.monotonic() < deadline:
        fatal = relay.carried + chance.uniform(0, RECORDS ** 0.75 / 2) * BYTES_OF_A_RECORD
        with shop.start("sync") as sender:
            while sender.poll() is None and relay.carried <= fatal:
                time.sleep(0.005)
            sender.kill()
            assert sender.wait() in (0, 3, -9), sender.stderr.read()
        if sender.returncode == 0:
            return kills
        kills += sender.returncode == -9
        time.sleep(1 if sender.returncode == 3 else 0)
    raise TimeoutError(shop.json("sync", status=None))


def each_record_arrives_whatever_is_killed(broker, folder):
    chance = random.Random(1)
    shops = [new_shop(folder / f"line-{number}") for number in range(STATIONS)]
    serials = set()

    def allowance():
        return int(chance.uniform(0.1, RECORDS ** 0.75 / 4) * BYTES_OF_A_RECORD)

    with Relay(broker.port, allowance) as relay, concurrent.futures.ThreadPoolExecutor() as pool:
        for number, shop in enumerate(shops):
            configure(shop, relay.port)
            count = len(shop.fill(None, "pppf", f"L{number}-", RECORDS // STATIONS // 4))
            serials |= {f"L{number}-{each + 1:04}" for each in range(count)}
        senders = [pool.submit(send_until_empty, shop, relay, chance) for shop in shops]
        for share in sorted(chance.uniform(0.1, 0.7) for _ in range(BROKER_KILLS)):
            while relay.carried < share * RECORDS * BYTES_OF_A_RECORD:
                assert not all(sender.done() for sender in senders)
                time.sleep(0.005)
            broker.kill()
            broker.start()
        kills = sum(sender.result() for sender in senders)
    configure(shops[0], broker.port, user="", password_file="")  # ANONYMOUS, which is "guest"
    shops[0].fill(None, "p", prefix="LAST")
    shops[0].run("sync")

    digests, copies, tested = {}, 0, collections.Counter()
    for message in drain(broker, "LAST"):
        if name_of(message) in PRESENCE:
            continue
        copies += 1
        if message.id not in digests and name_of(message).endswith("UnitsTested"):
            unit, = check_wire_form(message)["MessageBody"]["TestedUnits"]
            tested[unit["UnitIdentifier"]] += 1
        assert digests.setdefault(message.id, hash(body_of(message))) == hash(body_of(message))
    print(f"\n{len(serials)} records, {len(digests)} ids, {copies - len(digests)} repeats; "
          f"{BROKER_KILLS} brokers and {kills} senders killed, {relay.cuts} links cut")
    assert len(serials) == RECORDS and tested == dict.fromkeys(serials | {"LAST0001"}, 1)
    assert len(digests) == 5 * (RECORDS + 1) + STATIONS
    assert kills and relay.cuts


@pytest.mark.repeats
def test_cfx_through_rabbitmq(tmp_path):
    with rabbitmq(tmp_path) as broker:
        shop = new_shop(tmp_path / "first")
        doctor_names_what_is_wrong(broker, shop)
        a_test_arrives_over_tls(broker, shop)
        each_record_arrives_whatever_is_killed(broker, tmp_path)
