"""A relay on loopback between one station and the hub, which fails in mid-transfer."""
import select
import socket
import threading


class FaultyLink:
    """Carries one connection. Once `limit` bytes have passed, either way, it calls `strike`, and
    then carries on only if that returns true. The hub's end stays open until `close`."""

    def __init__(self, hub_port, limit, strike):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.ends = []
        self.struck = False
        self.thread = threading.Thread(target=self.serve, args=(hub_port, limit, strike))
        self.thread.start()

    def serve(self, hub_port, limit, strike):
        try:
            self.ends.append(self.listener.accept()[0])
            self.ends.append(socket.create_connection(("127.0.0.1", hub_port)))
            for end in self.ends:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self.relay(limit):
                self.struck = True
                if not strike(self):
                    return
                self.relay(1 << 60)
        except OSError:
            pass
        self.cut()

    def relay(self, limit):
        while limit > 0:
            source = select.select(self.ends, [], [])[0][0]
            data = source.recv(min(limit, 65536))
            if not data:
                return False
            self.ends[1 - self.ends.index(source)].sendall(data)
            limit -= len(data)
        return True

    def cut(self):
        for end in [self.listener, *self.ends]:
            try:
                end.shutdown(socket.SHUT_RDWR)
            except OSError:
                pass

    def close(self):
        self.cut()
        self.thread.join()
        for end in [self.listener, *self.ends]:
            end.close()
