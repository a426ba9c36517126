# SPDX-License-Identifier: GPL-2.0
"""Ports on n_ring, and the devices at their far ends, for the bus and watch tests."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import termios
import time
import tty

import support
from support import N_RING, OPEN_FLAGS, Port, Test, eventually

GET_COUNTERS = 0x8100BD02
GET_FRAME_INFO = 0x8040BD03
GET_TERMINAL = 0x81C0BD04
COUNTERS = ("bytes_in bytes_out lines frames high_water input_dropped echo_dropped parity_errors "
            "framing_errors overruns breaks throttles lookahead_keys own_echo_dropped "
            "own_echo_missing collisions").split()
REQUEST = bytes.fromhex("01 03 00 00 00 01 84 0a")
REPLY = bytes.fromhex("01 03 02 10 e1 75 cc")
# A whole DMX universe, what PARMRK would make of a break, and what a break is without it.
PACKETS = [b"\0" + bytes(range(256)) * 2, b"\0\xff\0\0\xff\xff", b"\0"]
UNCERTAIN, AFTER_BREAK = 4, 8


def counters(fd):
    return dict(zip(COUNTERS, struct.unpack("32Q", fcntl.ioctl(fd, GET_COUNTERS, bytes(256)))))


def counter(fd, name):
    return counters(fd)[name]


def shortest_gap_us(fd):
    return struct.unpack_from("I", fcntl.ioctl(fd, GET_TERMINAL, bytes(448)), 108)[0]


def count_from_now(fd):
    """Like counter(), but without what a serial port has kept from earlier opens."""
    before = counters(fd)
    return lambda name: counter(fd, name) - before[name]


def frame_flags(fd):
    return struct.unpack_from("I", fcntl.ioctl(fd, GET_FRAME_INFO, bytes(64)), 24)[0]


def read_some(fd, most=65536):
    assert select.select([fd], [], [], support.WAIT_MAX)[0], "nothing came"
    return os.read(fd, most)


def with_crc(data):
    crc = 0xffff
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xa001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")


def read_exactly(fd, count):
    seen = b""
    while len(seen) < count:
        seen += read_some(fd, count - len(seen))
    return seen


def change_termios(fd, iflag=None, lflag=None):
    modes = termios.tcgetattr(fd)
    modes[0] = modes[0] if iflag is None else iflag
    modes[3] = modes[3] if lflag is None else lflag
    termios.tcsetattr(fd, termios.TCSANOW, modes)


def driver_received(fd):
    return struct.unpack_from("i", fcntl.ioctl(fd, termios.TIOCGICOUNT, bytes(80)), 16)[0]


class Uart(Port):
    """ttyS1, wired to ttyS2."""

    def deliver(self, data):
        """Returns once the driver has it all, so that a break cannot overtake it."""
        total = driver_received(self.fd) + len(data)
        self.send(data)
        eventually(lambda: driver_received(self.fd) >= total)

    def send_break(self):
        before = driver_received(self.fd)
        subprocess.run(["qemu/send-break", "ttyS1"], check=True)
        eventually(lambda: driver_received(self.fd) > before)


class Pty(Port):
    def deliver(self, data):
        self.send(data)
        time.sleep(0.01)


def device(*words):
    return subprocess.run(["qemu/device", *words], check=True, stdout=subprocess.PIPE,
                          text=True).stdout.strip()


class Wired(Test):
    def rule(self, target, *settings):
        self.works("enable", target, "--runtime", *settings)
        self.addCleanup(self.works, "disable", target, "--runtime")

    def opened(self, path):
        fd = os.open(path, OPEN_FLAGS)
        self.addCleanup(os.close, fd)
        return fd

    def far_uart(self):
        far = self.opened("/dev/ttyS2")
        tty.setraw(far)
        return far

    def raw_uart(self, *settings):
        self.rule("ttyS1", "--raw", "--speed", "115200", *settings)
        return Uart("/dev/ttyS1", self.opened("/dev/ttyS1"), self.far_uart())

    def raw_pty(self, *settings):
        far, fd = os.openpty()
        port = Pty(os.ttyname(fd), fd, far)
        self.addCleanup(port.close)
        os.set_blocking(fd, False)
        os.set_blocking(far, False)
        tty.setraw(fd)
        port.set_ldisc(N_RING)
        if settings:
            self.works("set", port.path, *settings)
        return port

    def plug(self, adapter):
        """Returns a USB adapter's terminal, unopened, and its far end."""
        path = device("plug", adapter)
        self.addCleanup(lambda: os.path.exists(f"/run/device/{adapter}") and
                        device("unplug", adapter))
        far = self.opened(f"/run/device/{adapter}.far")
        if os.isatty(far):
            tty.setraw(far)
        return path, far

    def mbpoll(self, path, far, *values, echoes=False, request=REQUEST, reply=REPLY):
        """Has mbpoll read or write a register of the server at `far`; returns what it said."""
        client = self.spawn(["mbpoll", "-m", "rtu", "-P", "none", "-1", "-q", "-o", "10", path,
                             *values], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(read_exactly(far, len(request)), request)
        os.write(far, request + reply if echoes else reply)
        return client.communicate(timeout=support.WAIT_MAX)[0]


class Timed(Wired):
    """For a guest on the instruction clock."""

    def setUp(self):
        # That clock would leap ahead while the guest waits for the host to
        # carry a byte. It does not while anything runs.
        self.spinner = self.spawn(["chrt", "--idle", "0", "sh", "-c",
                                   "while :; do [ -e / ]; done"])

    def pause(self, seconds):
        self.spinner.send_signal(signal.SIGSTOP)
        time.sleep(seconds)
        self.spinner.send_signal(signal.SIGCONT)
