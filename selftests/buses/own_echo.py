#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""--own-echo drop, with the far end playing a bus that hears itself."""

import contextlib
import os
import random
import select
import termios

import serial

from support import WAIT_MAX, eventually
from tap import main
from wires import REPLY, REQUEST, Timed, change_termios, count_from_now, read_exactly

DROP = "--own-echo", "drop"
WRITE_REGISTER = bytes.fromhex("01 06 00 00 10 e1 44 42")


class Cases:
    def setUp(self):
        super().setUp()
        self.port = self.make_port(*DROP)
        self.count = count_from_now(self.port.fd)

    def transmit(self, data):
        self.assertEqual(os.write(self.port.fd, data), len(data))
        self.assertEqual(read_exactly(self.port.far, len(data)), data)

    def receives(self, data, dropped, missing=0, collisions=0):
        """The program gets this and no more."""
        self.port.send(b"<end>")
        seen = b""
        while not seen.endswith(b"<end>"):
            seen += read_exactly(self.port.fd, 1 + self.port.readable() // 2)
        self.assertEqual(seen, data + b"<end>")
        self.assertEqual([self.count(name) for name in
                          ("own_echo_dropped", "own_echo_missing", "collisions")],
                         [dropped, missing, collisions])

    def test_mbpoll_reads_4321_only_with_the_setting(self):
        self.assertRegex(self.mbpoll(self.port.path, self.port.far, echoes=True),
                         r"\[1\]:\s+4321\n")
        self.works("set", self.port.path, "--own-echo", "keep")
        self.assertIn("failed", self.mbpoll(self.port.path, self.port.far, echoes=True))

    def test_reply_that_equals_the_request(self):
        self.assertIn("Written 1", self.mbpoll(self.port.path, self.port.far, "4321", echoes=True,
                                               request=WRITE_REGISTER, reply=WRITE_REGISTER))
        self.receives(b"", dropped=8)

    def test_pyserial(self):
        with serial.Serial(self.port.path, 115200, timeout=WAIT_MAX) as meter:
            meter.write(b"*IDN?\n")
            self.port.send(read_exactly(self.port.far, 6) + b"meter\n")
            self.assertEqual(meter.readline(), b"meter\n")

    def test_a_byte_at_a_time(self):
        self.transmit(REQUEST)
        for byte in REQUEST + REPLY:
            self.port.deliver(bytes([byte]))
        self.receives(REPLY, dropped=8)

    def test_half_a_second_late(self):
        self.transmit(REQUEST)
        self.pause(0.49)
        self.port.send(REQUEST + REPLY)
        self.receives(REPLY, dropped=8)

    def test_later_than_that_it_is_missing(self):
        self.transmit(REQUEST)
        self.port.deliver(REQUEST[:3])
        self.pause(0.7)
        self.assertEqual(self.count("own_echo_missing"), 5)
        self.port.send(REQUEST[3:])
        self.receives(REQUEST[3:], dropped=3, missing=5)

    def test_own_keys_do_not_act(self):
        change_termios(self.port.fd, iflag=termios.IXON, lflag=termios.ISIG)
        self.port.deliver(b"unread")
        self.transmit(b"\x03\x13")
        self.port.deliver(b"\x03\x13")
        self.transmit(b"flows")
        self.port.send(b"flows")
        self.receives(b"unread", dropped=7)

        self.port.send(b"flushed by the device's own\x03")
        eventually(lambda: self.count("bytes_in") > 40 and not self.port.readable())
        self.receives(b"", dropped=7)

    def test_behind_a_backlog(self):
        backlog, sent = b"x" * 4500, b"\x03\x13ping"
        self.works("set", self.port.path, "--ring-size", "4k")
        change_termios(self.port.fd, iflag=termios.IXON, lflag=termios.ISIG)
        self.port.deliver(backlog)
        self.transmit(sent)
        self.port.deliver(sent + b"pong")
        self.pause(1)
        self.transmit(b"flows")
        self.port.deliver(b"flows")
        self.receives(backlog + b"pong", dropped=11)

    def test_echo_makes_no_frame(self):
        self.works("set", self.port.path, "--frame-gap", "20ms")
        self.transmit(REQUEST)
        self.port.deliver(REQUEST)
        self.pause(0.1)
        self.port.deliver(REPLY)
        self.pause(0.1)
        self.assertEqual(os.read(self.port.fd, 100), REPLY)
        self.assertEqual(self.count("frames"), 1)

    def test_collision_delivers_from_there_on(self):
        self.transmit(b"abcdef")
        self.port.send(b"abXdef")
        self.receives(b"Xdef", dropped=2, collisions=1)
        self.transmit(b"again")
        self.port.send(b"again")
        self.receives(b"", dropped=7, collisions=1)

    def test_large_write(self):
        data = random.Random(1).randbytes(self.LARGE)
        unsent, heard, unechoed = data, b"", b""
        while len(heard) < len(data) or unechoed:
            writers = [self.port.fd] * bool(unsent) + [self.port.far] * bool(unechoed)
            self.assertTrue(any(select.select([self.port.far], writers, [], WAIT_MAX)))
            with contextlib.suppress(BlockingIOError):
                unsent = unsent[os.write(self.port.fd, unsent):]
            with contextlib.suppress(BlockingIOError):
                more = os.read(self.port.far, 65536)
                heard, unechoed = heard + more, unechoed + more
            with contextlib.suppress(BlockingIOError):
                unechoed = unechoed[os.write(self.port.far, unechoed):]
        self.assertEqual(heard, data)
        self.receives(b"", dropped=len(data))


class OnPty(Cases, Timed):
    make_port = Timed.raw_pty
    LARGE = 1 << 20

    def test_write_that_was_refused_is_not_awaited(self):
        termios.tcflow(self.port.fd, termios.TCOOFF)
        self.assertRaises(BlockingIOError, os.write, self.port.fd, REQUEST)
        self.port.send(REQUEST)
        self.receives(REQUEST, dropped=0)

    def test_large_write_that_never_comes_back(self):
        writer = self.spawn(["dd", "if=/dev/zero", f"of={self.port.path}", "bs=100000", "count=1",
                             "status=none"])
        self.spinner.kill()
        self.assertEqual(read_exactly(self.port.far, 100000), bytes(100000))
        self.ends(writer, 0)
        eventually(lambda: self.count("own_echo_missing") == 100000)
        self.receives(b"", dropped=0, missing=100000)


class OnUart(Cases, Timed):
    make_port = Timed.raw_uart
    # More than the module remembers at once.
    LARGE = 17000

    def test_flushed_before_it_was_sent(self):
        termios.tcflow(self.port.fd, termios.TCOOFF)
        os.write(self.port.fd, REQUEST)
        termios.tcflush(self.port.fd, termios.TCOFLUSH)
        termios.tcflow(self.port.fd, termios.TCOON)
        self.port.send(REQUEST)
        self.receives(REQUEST, dropped=0)

    def test_the_wait_starts_when_the_driver_has_sent_it(self):
        termios.tcflow(self.port.fd, termios.TCOOFF)
        os.write(self.port.fd, REQUEST)
        self.pause(2)
        termios.tcflow(self.port.fd, termios.TCOON)
        self.port.send(read_exactly(self.port.far, len(REQUEST)) + REPLY)
        self.receives(REPLY, dropped=8)


main()
