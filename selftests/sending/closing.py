#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The last close of a paced port whose output cannot go."""

import fcntl
import os
import struct
import termios
import time

from devices import MS, RTS, OnPacedWire, change_lines
from tap import main

SERIAL_STRUCT_SIZE = 72
CLOSING_WAIT_OFFSET = 40


def swap_closing_wait(fd, centiseconds):
    serial = bytearray(SERIAL_STRUCT_SIZE)
    fcntl.ioctl(fd, termios.TIOCGSERIAL, serial)
    before, = struct.unpack_from("H", serial, CLOSING_WAIT_OFFSET)
    struct.pack_into("H", serial, CLOSING_WAIT_OFFSET, centiseconds)
    fcntl.ioctl(fd, termios.TIOCSSERIAL, serial)
    return before


class Closing(OnPacedWire):
    def test_the_closing_wait_is_waited_once(self):
        change_lines(self.far("9600"), termios.TIOCMBIC, RTS)
        fd = self.near("--output-delay", "30ms", "--flow", "rtscts")
        path, usual = os.ttyname(fd), swap_closing_wait(fd, 200)
        os.write(fd, b"ab")
        before = time.monotonic_ns()
        os.dup2(self.opened("/dev/null"), fd)
        waited = time.monotonic_ns() - before
        swap_closing_wait(self.opened(path), usual)
        self.assertGreaterEqual(waited, 2000 * MS)
        self.assertLess(waited, 3000 * MS)


main()
