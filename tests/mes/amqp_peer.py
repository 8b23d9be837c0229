"""The other party of AMQP, written with Proton's Python binding: a listener that can misbehave."""
import contextlib
import datetime
import gzip
import json
import select
import socket
import threading
import time

import proton
from proton import Condition, Connection, Delivery, Message, Transport

PRESENCE = ("CFX.EndpointConnected", "CFX.Heartbeat", "CFX.EndpointShuttingDown")


def body_of(message):
    body = bytes(message.body)
    return gzip.decompress(body) if message.content_encoding == "gzip" else body


def envelope_of(message):
    return json.loads(body_of(message))


def name_of(message):
    return message.properties["cfx-message"]


def short_names(messages):
    return [name_of(message).rsplit(".", 1)[1] for message in messages]


def check_wire_form(message):
    """Holds an event's message against the envelope inside it, and returns that."""
    envelope = envelope_of(message)
    name, source = envelope["MessageName"], envelope["Source"]
    assert message.inferred and message.durable
    assert (message.id, message.address) == (envelope["UniqueID"], envelope["Target"])
    assert (message.reply_to, message.correlation_id) == (source, envelope["RequestID"])
    assert message.subject == f"{source}.{name}"
    assert message.content_type == 'application/json; charset="utf-8"'
    stamp = datetime.datetime.fromisoformat(envelope["TimeStamp"])
    assert abs(message.creation_time - stamp.timestamp()) < 0.001
    assert message.properties == {"cfx-topic": name.rsplit(".", 1)[0], "cfx-message": name,
                                  "cfx-handle": source, "cfx-target": None}
    assert list(envelope["MessageBody"].items())[0] == ("$type", f"{name}, CFX")
    return envelope


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Peer:
    """Takes links to `address`. `outcome(message)` gives a state of Delivery, a Condition to
    reject with, "undeliverable", "settle", "stall" or "drop". `answers(message)` gives the
    messages to send to its reply-to."""

    def __init__(self, address="cfx", tls=None, idle_timeout=0):
        self.address, self.tls, self.idle_timeout = address, tls, idle_timeout
        self.outcome = lambda message: Delivery.ACCEPTED
        self.answers = lambda message: []
        self.credit = 10
        self.seen, self.kept, self.hostnames, self.endings = [], [], [], []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.url = f"amqp{'s' if tls else ''}://127.0.0.1:{self.port}/{address.lstrip('/')}"
        self.threads = [threading.Thread(target=self.listen)]
        self.closing = False

    def __enter__(self):
        self.threads[0].start()
        return self

    def __exit__(self, *details):
        self.closing = True
        self.listener.shutdown(socket.SHUT_RDWR)
        for thread in self.threads:
            thread.join()
        self.listener.close()

    def events(self):
        return [message for message in self.kept if name_of(message) not in PRESENCE]

    def listen(self):
        with contextlib.suppress(OSError):
            while True:
                client = self.listener.accept()[0]
                self.threads.append(threading.Thread(target=Visit(self, client).serve))
                self.threads[-1].start()


class Visit:
    """One connection to a Peer."""

    def __init__(self, peer, client):
        self.peer, self.client = peer, client
        self.reply_links = {}
        self.transport = Transport(Transport.SERVER)
        self.transport.idle_timeout = peer.idle_timeout
        if peer.tls:
            proton.SSL(self.transport, peer.tls)
        self.transport.sasl().allowed_mechs("ANONYMOUS EXTERNAL")
        self.connection, self.collector = Connection(), proton.Collector()
        self.connection.collect(self.collector)
        self.transport.bind(self.connection)

    def serve(self):
        self.client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with self.client, contextlib.suppress(OSError, proton.TransportException):
            while not self.peer.closing and self.transport.capacity() > 0:
                if select.select([self.client], [], [], 0.05)[0]:
                    received = self.client.recv(self.transport.capacity())
                    if not received:
                        break
                    self.transport.push(received)
                self.transport.tick(time.time())
                while event := self.collector.peek():
                    getattr(self, event.type.method, lambda event: None)(event)
                    self.collector.pop()
                while (size := self.transport.pending()) > 0:
                    self.client.sendall(self.transport.peek(size))
                    self.transport.pop(size)
        condition = self.transport.condition
        self.peer.endings.append(condition and condition.name)

    def on_connection_remote_open(self, event):
        self.peer.hostnames.append(self.connection.remote_hostname)
        self.connection.open()

    def on_connection_remote_close(self, event):
        self.connection.close()

    def on_session_remote_open(self, event):
        event.session.open()

    def on_link_remote_open(self, event):
        link = event.link
        node = link.remote_source if link.is_sender else link.remote_target
        if node.address != self.peer.address:
            link.condition = Condition("amqp:not-found", "no such node")
            link.open()
            link.close()
            return
        link.source.copy(link.remote_source)
        link.target.copy(link.remote_target)
        link.open()
        if link.is_sender:
            self.reply_links[link.remote_target.address] = link
        else:
            link.flow(self.peer.credit)

    def on_delivery(self, event):
        delivery, link = event.delivery, event.link
        if link.is_sender or not delivery.readable or delivery.partial:
            return
        message = Message()
        message.decode(link.recv(delivery.pending))
        link.advance()
        link.flow(1)
        self.peer.seen.append(message)
        self.conclude(delivery, message, self.peer.outcome(message))
        for answer in self.peer.answers(message):
            self.reply_links[message.reply_to].send(answer)

    def conclude(self, delivery, message, outcome):
        if outcome == "drop":
            raise ConnectionAbortedError
        if outcome == "stall":
            return
        if isinstance(outcome, Condition):
            delivery.local.condition, outcome = outcome, Delivery.REJECTED
        elif outcome == "undeliverable":
            delivery.local.undeliverable, outcome = True, Delivery.MODIFIED
        elif outcome == Delivery.ACCEPTED:
            self.peer.kept.append(message)
        if outcome != "settle":
            delivery.update(outcome)
        delivery.settle()
