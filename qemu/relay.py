# SPDX-License-Identifier: GPL-2.0
"""Relays a guest's output and serves its requests until its job is done."""

import base64
import select
import sys
import time
from abc import ABC, abstractmethod

from machine import PLUGGABLE, Machine, Qemu


class Job(ABC):
    """`console` is what the kernel logged during the job, and `status` how the command ended."""

    def __init__(self, guest: Qemu, control: str) -> None:
        self.guest = guest
        self.control = guest.channels[control]
        self.open = {end: name for name, end in guest.channels.items()}
        self.console = b""
        self.unfinished = b""
        self.status: int | None = None

    @abstractmethod
    def receive(self, channel: str, data: bytes) -> None:
        ...

    def whole_lines(self, data: bytes) -> list[bytes]:
        *lines, self.unfinished = (self.unfinished + data).split(b"\n")
        return lines

    def answer(self, line: str) -> None:
        self.control.sendall(f"{line}\n".encode())

    def serve(self, request: str) -> None:
        match request.split():
            case ["exit", status]:
                self.status = int(status)
            case ["break", port] if port in self.guest.breakable:
                self.guest.qmp("chardev-send-break", id=port)
                self.answer("ok")
            case _:
                self.answer(f"unknown request: {request}")

    def relay(self, timeout: float | None) -> bool:
        """Handles what arrives within the timeout; False if nothing did."""
        ready = select.select(list(self.open), [], [], timeout)[0]
        for end in ready:
            try:
                data = end.recv(1 << 16)
            except ConnectionResetError:
                data = b""
            if data:
                self.receive(self.open[end], data)
            else:
                del self.open[end]
        return bool(ready)

    def dump_tasks(self) -> None:
        """Has SysRq show what each CPU runs and which tasks are blocked."""
        for key in b"8", b"l", b"w":
            self.guest.qmp("chardev-send-break", id=self.guest.console)
            self.guest.channels[self.guest.console].sendall(key)
            deadline = time.monotonic() + 5
            while self.open and time.monotonic() < deadline and self.relay(1):
                pass

    def wait(self, timeout: float) -> bool:
        """Returns whether the guest ended in time."""
        deadline = time.monotonic() + timeout
        in_time = True
        while self.open and self.status is None and in_time:
            self.relay(1)
            in_time = not timeout or time.monotonic() < deadline
        if not in_time:
            self.dump_tasks()
        self.guest.stop()
        while self.open:
            self.relay(None)
        return in_time


class PcJob(Job):
    """Talks to qemu/init and qemu/job, which have a channel for each purpose."""

    guest: Machine

    def __init__(self, guest: Machine, script: str) -> None:
        super().__init__(guest, "control")
        self.answer(base64.b64encode(script.encode()).decode())

    def serve(self, request: str) -> None:
        match request.split():
            case ["plug", device] if device in PLUGGABLE:
                self.guest.plug(device)
                self.answer("ok")
            case ["unplug", device] if device in PLUGGABLE:
                self.guest.qmp("device_del", id=device)
                self.answer("ok")
            case _:
                super().serve(request)

    def receive(self, channel: str, data: bytes) -> None:
        if channel == self.guest.console:
            self.console += data
        elif channel == "control":
            for line in self.whole_lines(data):
                self.serve(line.decode(errors="replace"))
        else:
            stream = sys.stdout if channel == "stdout" else sys.stderr
            stream.buffer.write(data)
            stream.buffer.flush()


class BoardJob(Job):
    """Talks to qemu/board-init, which has only the console."""

    def __init__(self, guest: Qemu) -> None:
        super().__init__(guest, guest.console)

    def receive(self, channel: str, data: bytes) -> None:
        for line in self.whole_lines(data.replace(b"\r", b"")):
            match line.split(b" ", 2):
                case [b"guest", b"ready", _]:
                    # Drivers warn, as they probe, of what QEMU leaves out.
                    self.console = b""
                case [b"guest", b"output", text]:
                    sys.stdout.buffer.write(text + b"\n")
                    sys.stdout.buffer.flush()
                case [b"guest", b"exit", status]:
                    self.status = int(status)
                case [b"break", _]:
                    self.serve(line.decode(errors="replace"))
                case _:
                    self.console += line + b"\n"
                    # A Raspberry Pi in QEMU does not stop when its kernel reboots.
                    if line.startswith(b"Kernel Offset:"):
                        self.guest.stop()
