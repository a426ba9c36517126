# SPDX-License-Identifier: GPL-2.0
"""The paced UART under a rule, and the devices that are played at its far end."""

import fcntl
import os
import struct
import subprocess
import termios
import time

import paced
from support import OPEN_FLAGS, WAIT_MAX, read_until
from wires import Wired, read_exactly, with_crc

MS = 10**6
SET_RULES = 0x4040BD11
DTR, RTS = termios.TIOCM_DTR, termios.TIOCM_RTS
PASTE = [b"%d: " % number + b"x" * 36 + b"\r" for number in range(6)]


def number(fd, request):
    return struct.unpack("i", fcntl.ioctl(fd, request, bytes(4)))[0]


def change_lines(fd, request, lines):
    fcntl.ioctl(fd, request, struct.pack("i", lines))


def stty(fd, words):
    subprocess.run(["stty", *words.split()], stdin=fd, check=True)


def sent(events):
    """The bytes that left the near port."""
    return [event for event in events
            if event.kind == paced.BYTE and event.port == 0 and not event.played]


def data_of(events):
    return bytes(event.value for event in events)


def gaps(events):
    return [after.start_ns - before.end_ns for before, after in zip(events, events[1:])]


def raised_lines(events=None):
    """Those that the near port has raised, however briefly, since the record was last taken."""
    lines = 0
    for event in events or paced.record():
        lines |= event.value if event.kind == paced.LINES and event.port == 0 else 0
    return lines


def interpreted_lines(events, fifo=32, deaf_ns=50 * MS):
    """What a device makes of these bytes if it leaves its FIFO alone for a while after a line."""
    lines, line, waiting, busy_until = [], b"", [], 0
    for arrival, byte in [(event.end_ns, event.value) for event in events] + [(2**63, None)]:
        while waiting and busy_until <= arrival:
            since, taken = waiting.pop(0)
            line += bytes([taken])
            if line.endswith(b"\r"):
                lines.append(line)
                line, busy_until = b"", max(busy_until, since) + deaf_ns
        if len(waiting) < fifo:
            waiting.append((arrival, byte))
    return lines


class OnPacedWire(Wired):
    def setUp(self):
        super().setUp()
        paced.reset()
        self.control = self.opened("/dev/n_ring")

    def rule(self, target, *settings):
        """Starting a program is what these tests spend most on, so ringctl does not undo it."""
        self.works("enable", target, "--runtime", *settings)
        self.addCleanup(fcntl.ioctl, self.control, SET_RULES, bytes(64))

    def near(self, *settings, speed=9600, flags=OPEN_FLAGS):
        """Opens the near port, raw and 8N1 unless the settings say otherwise."""
        self.rule("ttyW0", "--raw", "--speed", str(speed), "--format", "8N1", "--flow", "none",
                  *settings)
        fd = os.open(paced.NEAR, flags)
        self.addCleanup(os.close, fd)
        self.addCleanup(self.discard_output, fd)
        return fd

    def discard_output(self, fd):
        if os.isatty(fd):
            termios.tcflush(fd, termios.TCOFLUSH)

    def far(self, words):
        fd = self.opened(paced.FAR)
        stty(fd, f"raw -echo clocal cs8 -cstopb -parenb -crtscts {words}")
        return fd

    def drained(self, fd):
        termios.tcdrain(fd)
        return sent(paced.record())

    def assert_on_time(self, gap_ns, asked_ns):
        self.assertGreaterEqual(gap_ns, asked_ns, "early")
        self.assertLess(gap_ns, asked_ns + MS, "late")

    def serve_modbus(self, far, requests, deaf_ns):
        """Answers reads of registers, but not one that begins soon after its last reply."""
        events, answered = [], 0
        for _ in range(requests):
            unit, function, _, count = struct.unpack(">BBHH", read_exactly(far, 8)[:6])
            events += [event for event in paced.record() if event.kind == paced.BYTE]
            replied = max((event.end_ns for event in events if event.port == 1), default=0)
            if sent(events)[-8].start_ns - replied >= deaf_ns:
                os.write(far, with_crc(bytes([unit, function, 2 * count]) + b"\0\7" * count))
                answered += 1
        return answered

    def paste_into(self, picocom, keyboard):
        """Returns the pasted lines that a slow device has taken whole."""
        events, text = [], b"".join(PASTE)
        read_until(keyboard, b"Terminal ready")
        os.write(keyboard, text)
        deadline = time.monotonic() + WAIT_MAX
        while len(events) < len(text) and time.monotonic() < deadline:
            time.sleep(0.1)
            events += sent(paced.record())
        os.write(keyboard, b"\1\x18")
        self.assertEqual(picocom.wait(WAIT_MAX), 0)
        self.assertEqual(data_of(events), text)
        return [line for line in interpreted_lines(events) if line in PASTE]
