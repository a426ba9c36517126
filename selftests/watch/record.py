#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""In a guest: makes the captures that captures.py has tshark judge."""

import contextlib
import os
import signal
import subprocess

from tap import main
from watchers import Watching
from wires import PACKETS, REPLY, Timed, read_exactly


class Record(Watching, Timed):
    @contextlib.contextmanager
    def capture(self, target):
        name = self.id().rpartition(".test_")[2]
        watcher = self.watch(target, "--pcap", f"{os.environ['N_RING_RESULTS']}/{name}.pcap")
        yield watcher
        self.output(watcher)

    def test_uart(self):
        self.rule("ttyS1")
        with self.capture("ttyS1"):
            self.assertIn("4321", self.mbpoll("/dev/ttyS1", self.far_uart()))

    def test_own_echo(self):
        port = self.raw_uart("--own-echo", "drop")
        with self.capture("ttyS1"):
            self.assertIn("4321", self.mbpoll(port.path, port.far, echoes=True))

    def test_pty(self):
        port = self.raw_pty("--own-echo", "drop")
        with self.capture(port.path):
            self.assertIn("4321", self.mbpoll(port.path, port.far, echoes=True))

    def test_bursts(self):
        port = self.raw_pty()
        with self.capture(port.path):
            for byte in REPLY:
                port.deliver(bytes([byte]))
            self.pause(0.05)
            port.deliver(b"next")
            os.write(port.fd, b"one")
            os.write(port.fd, b"two")
            port.deliver(b"cut short by the signal")

    def test_frames(self):
        port = self.raw_pty("--frame-gap", "200ms")
        with self.capture(port.path):
            for piece, silence in (b"slow ", 0.1), (b"frame", 0.3), (b"next", 0.3):
                port.deliver(piece)
                self.pause(silence)

    def test_short_gap(self):
        port = self.raw_pty("--frame-gap", "2ms")
        with self.capture(port.path):
            for frame in b"close", b"together":
                port.deliver(frame)

    def test_breaks(self):
        port = self.raw_uart("--frame-break", "on")
        with self.capture("ttyS1"):
            for packet in PACKETS:
                port.send_break()
                port.deliver(packet)
            self.pause(0.1)

    def test_long_write(self):
        port = self.raw_pty()
        with self.capture(port.path):
            writer = self.spawn(["dd", "if=/dev/zero", f"of={port.path}", "bs=30000", "count=2"],
                                stderr=subprocess.DEVNULL)
            read_exactly(port.far, 60000)
            self.ends(writer, 0)
            for _ in range(2):
                os.write(port.fd, bytes(2048))
                port.deliver(b"ack")
            port.stty("opost onlcr")
            os.write(port.fd, b"two\nlines\n")
            os.write(port.fd, b"\n")

    def test_loss(self):
        port = self.raw_pty()
        with self.capture(port.path) as watcher:
            watcher.send_signal(signal.SIGSTOP)
            for _ in range(1100):
                os.write(port.fd, bytes(1000))
                read_exactly(port.far, 1000)
            watcher.send_signal(signal.SIGCONT)
            self.said(watcher, "fell behind, and lost")


main()
