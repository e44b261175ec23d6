"""Serves a virtual device on a free loopback port, a line at a time, to any number of clients."""

from __future__ import annotations

import contextlib
import socket
import socketserver
import threading
import time
from dataclasses import dataclass

_LONGEST_LINE = 65536


class HangUp(Exception):
    """Raised by a device to close the connection after sending `args[0]`."""


class Device:
    """Answers lines. One is handled at a time, except while the device waits on `turn`."""

    terminator = b"\n"
    command_end = b"\n"

    def __init__(self) -> None:
        self.turn = threading.Condition()

    def answer(self, line: str) -> str | bytes | None:
        raise NotImplementedError


@dataclass
class Habits:
    """Of a real control port. They may be changed while the server runs."""

    idle_s: float | None = None
    """It hangs up after this long without a command."""
    echoes: bool = False
    one_at_a_time: bool = False
    """It hangs up on a second client."""
    greeting: bytes = b""
    greets_after_s: float = 0.0
    prompt: bytes = b""
    """After the greeting, and after each command and its reply."""


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 32

    def __init__(self, device: Device) -> None:
        super().__init__(("127.0.0.1", 0), _Client)
        self.device = device
        self.habits = Habits()
        self.clients: set[socket.socket] = set()
        self.connections = 0
        self._is_open = True
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def resource(self) -> str:
        return f"TCPIP::127.0.0.1::{self.server_address[1]}::SOCKET"

    def verify_request(self, request: object, client_address: object) -> bool:
        return self._is_open and not (self.habits.one_at_a_time and self.clients)

    def hang_up(self) -> None:
        """On every client."""
        for client in list(self.clients):
            with contextlib.suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def _listen(self) -> None:
        while self._is_open:
            self.handle_request()

    def close(self) -> None:
        if not self._is_open:
            return
        self._is_open = False
        with contextlib.suppress(OSError):  # a last caller wakes the listener
            socket.create_connection(("127.0.0.1", self.server_address[1]), 1).close()
        self._listener.join(1)
        self.server_close()
        self.hang_up()


class _Client(socketserver.StreamRequestHandler):
    server: Server
    disable_nagle_algorithm = True

    def handle(self) -> None:
        self.server.connections += 1
        self.server.clients.add(self.connection)
        try:
            with contextlib.suppress(OSError):  # a client may vanish at any moment
                self._converse(self.server.device)
        finally:
            self.server.clients.discard(self.connection)

    def _line(self, end: bytes) -> bytes:
        if end == b"\n":
            return self.rfile.readline(_LONGEST_LINE)
        line = b""
        while not line.endswith(end) and len(line) < _LONGEST_LINE and (byte := self.rfile.read(1)):
            line += byte
        return line

    def _converse(self, device: Device) -> None:
        habits = self.server.habits
        self.connection.settimeout(habits.idle_s)
        if habits.greets_after_s:
            time.sleep(habits.greets_after_s)
        self.connection.sendall(habits.greeting + habits.prompt)
        while line := self._line(device.command_end):
            if habits.echoes:
                self.connection.sendall(line)
            try:
                with device.turn:
                    reply = device.answer(line.decode("latin-1").strip())
            except HangUp as hang_up:
                self.connection.sendall(hang_up.args[0])
                return
            if reply is not None:
                data = reply.encode("latin-1") if isinstance(reply, str) else reply
                self.connection.sendall(data + device.terminator)
            if habits.prompt:
                self.connection.sendall(habits.prompt)
