"""The question before a test, as CFX's ValidateUnitsRequest to a peer's own listener."""
import gzip
import json
import signal

import pytest
from proton import Condition, Message

from amqp_peer import Peer, envelope_of, wait_until
from mes_support import Shop

HANDLE = "Acme.MES.1"
TOPIC = "CFX.InformationSystem.UnitValidation."
TEST = ["test", "--module", "HG-7240HW04216P01", "--serial", "S 1"]


@pytest.fixture
def peer():
    with Peer(HANDLE) as listening:
        yield listening


@pytest.fixture
def shop(oledqc, peer):
    shop = Shop(oledqc)
    shop.configure(check_url=peer.url, check_timeout="60 s")
    return shop


def response(request, result="Passed", reason=None, packed=True, padding=0, **changes):
    """As the SDK sends it."""
    asked = envelope_of(request)
    verdict = {"UniqueIdentifier": asked["MessageBody"]["PrimaryIdentifier"], "PositionNumber": 0,
               "Result": result, "FailureCode": 0, "Message": reason}
    body = {"Result": {"Result": "Success", "ResultCode": 0, "Message": None},
            "PrimaryResult": verdict, "ValidationResults": []}
    envelope = {"MessageName": TOPIC + "ValidateUnitsResponse", "Source": HANDLE,
                "RequestID": asked["RequestID"], "MessageBody": body, **changes}
    text = json.dumps(envelope).encode() + b" " * padding
    return Message(body=gzip.compress(text) if packed else text, inferred=True,
                   content_encoding="gzip" if packed else None, correlation_id=request.id)


@pytest.mark.parametrize("packed", [True, False])
def test_a_yes_starts_the_test(shop, peer, packed):
    peer.answers = lambda request: [response(request, "Failed", RequestID="an earlier one"),
                                    response(request, packed=packed)]
    assert shop.json(*TEST)["verdict"] == "pass"
    request, = peer.seen
    asked = envelope_of(request)
    assert asked["MessageName"] == TOPIC + "ValidateUnitsRequest"
    assert asked["Source"] == "oledqc.simulated-station.line-1"
    assert request.address == asked["Target"] == request.properties["cfx-target"] == HANDLE
    assert request.correlation_id == asked["RequestID"]
    assert asked["MessageBody"]["Units"] == [{"UnitIdentifier": "S 1", "PositionNumber": 1}]


@pytest.mark.parametrize("answer, status, words", [
    (dict(result="Failed", reason="not routed\x1b here"), 2, "not routed here"),
    (dict(result="Skipped"), 3, "does not clearly pass"),
    (dict(MessageName="CFX.NotSupportedResponse",
          MessageBody={"RequestResult": {"Result": "Success"}}), 3, "does not validate units"),
    (dict(padding=10**7), 3, "at most 256 kB"),
    (dict(padding=10**6, packed=False), 3, "at most 256 kB"),
])
def test_nothing_else_does(shop, peer, answer, status, words):
    peer.answers = lambda request: [response(request, **answer)]
    done = shop.run(*TEST, status=status)
    assert words in done.stdout + done.stderr


def test_a_yes_to_another_request_is_no_answer(shop, peer):
    shop.configure(check_url=peer.url, check_timeout="1 s")
    peer.answers = lambda request: [response(request, RequestID="another")]
    assert "no answer came in time" in shop.run(*TEST, status=3).stderr


def test_a_rejected_request_and_a_wrong_handle_are_named(shop, peer):
    peer.outcome = lambda request: Condition("amqp:decode-error", "unreadable")
    assert "unreadable" in shop.run(*TEST, status=3).stderr
    shop.configure(check_url=peer.url + "x")
    assert "amqp:not-found" in shop.run(*TEST, status=3).stderr


def test_a_stop_ends_the_wait(shop, peer):
    shop.configure(check_url=peer.url, check_timeout="600 s")
    with shop.start(*TEST) as station:
        wait_until(lambda: peer.seen)
        station.send_signal(signal.SIGINT)
        assert station.wait(60) == 3
