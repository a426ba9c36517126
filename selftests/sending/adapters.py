#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The sending side on USB adapters, judged by the requests and data that cross the bus."""

import contextlib
import os
import re
import subprocess
import termios

from devices import DTR, RTS, change_lines, stty
from support import OPEN_FLAGS, eventually, read_file
from tap import main
from wires import Wired, device, read_exactly

# usbmon's text for CDC's SET_CONTROL_LINE_STATE, which a pl2303 has too, and for FTDI's.
SETS_LINES = re.compile(r" S Co:\S+ s (?:21 22|40 01) (\w{4}) (?:0000|0001) ")
DATA_OUT = re.compile(r"^\w+ (\d+) S Bo:\S+ \S+ \d+ = ", re.M)


def pacing_timer_runs():
    return "pacing_timer_expired" in read_file("/proc/timer_list")


class Adapter:
    def setUp(self):
        self.path, self.far = self.plug(self.name)
        subprocess.run(["qemu/modprobe", "usbmon"], check=True)
        if not os.path.exists("/sys/kernel/debug/usb"):
            self.mount("-t", "debugfs", "debugfs", "/sys/kernel/debug")
        self.monitor = os.open("/sys/kernel/debug/usb/usbmon/0u", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, self.monitor)

    def traffic(self):
        text = b""
        with contextlib.suppress(BlockingIOError):
            while True:
                text += os.read(self.monitor, 65536)
        return text.decode()

    def raised(self):
        lines = 0
        for value in SETS_LINES.findall(self.traffic()):
            lines |= (DTR if int(value, 16) & 1 else 0) | (RTS if int(value, 16) & 2 else 0)
        return lines

    def test_lines_and_pacing(self):
        """In one case, as plugging in is slow."""
        self.rule(self.path, "--raw", "--no-dtr-rts", "--output-line-delay", "50ms")
        fd = self.opened(self.path)
        os.close(os.open(self.path, os.O_RDWR | os.O_NOCTTY))
        stty(fd, "115200 parenb")
        os.write(self.far, b"ping")
        self.assertEqual(read_exactly(fd, 4), b"ping")
        self.assertEqual(self.raised(), 0)

        os.write(fd, b"one\ntwo\nthree")
        termios.tcdrain(fd)
        times = [int(time) for time in DATA_OUT.findall(self.traffic())]
        self.assertEqual(read_exactly(self.far, 13), b"one\ntwo\nthree")
        self.assertEqual(len(times), 3)
        self.assertGreaterEqual(min(times[1] - times[0], times[2] - times[1]), 50000)

        stty(fd, "crtscts")
        self.assertEqual(self.raised(), RTS)
        stty(fd, "-crtscts")
        change_lines(fd, termios.TIOCMBIS, DTR)
        self.assertEqual(self.raised(), DTR)

        self.works("detach", self.path)
        os.close(os.open(self.path, OPEN_FLAGS))
        self.assertEqual(self.raised(), DTR | RTS)

    def test_unplugging_with_output_queued(self):
        self.rule(self.path, "--raw", "--no-dtr-rts", "--output-delay", "10s")
        fd = self.opened(self.path)
        os.write(fd, b"ab")
        self.assertEqual(read_exactly(self.far, 1), b"a")
        eventually(pacing_timer_runs)
        device("unplug", self.name)
        self.assertFalse(pacing_timer_runs())
        self.assertRaises(OSError, os.write, fd, b"c")


class Acm(Adapter, Wired):
    name = "acm"


class Ftdi(Adapter, Wired):
    name = "ftdi"


class Pl2303(Adapter, Wired):
    name = "pl2303"


main()
