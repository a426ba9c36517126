#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""--frame-break on the 8250, and --datagram, as pyserial meets them."""

import os
import termios

import serial

from support import WAIT_MAX
from tap import main
from wires import (AFTER_BREAK, PACKETS, UNCERTAIN, Timed, Uart, change_termios, count_from_now,
                   frame_flags, read_exactly, read_some)

BREAKS = "--frame-break", "on"


class Breaks(Timed):
    def dmx_port(self, *settings):
        self.rule("ttyS1", *settings)
        self.serial = serial.Serial("/dev/ttyS1", 250000, stopbits=2, timeout=WAIT_MAX)
        self.addCleanup(self.serial.close)
        self.count = count_from_now(self.serial.fileno())
        return Uart("/dev/ttyS1", self.serial.fileno(), self.far_uart())

    def carries(self, port, packets):
        """All are sent before any is read."""
        for packet in packets:
            port.send_break()
            port.deliver(packet)
        port.send_break()
        for packet in packets:
            self.assertEqual((read_some(port.fd), frame_flags(port.fd)), (packet, AFTER_BREAK))
        self.assertEqual(port.readable(), 0)

    def test_dmx_under_pyserial(self):
        port = self.dmx_port(*BREAKS)
        self.carries(port, PACKETS)
        self.assertEqual(port.modes()[0], 0)
        self.assertEqual(self.count("breaks"), len(PACKETS) + 1)

    def test_without_the_setting_a_break_is_a_nul(self):
        port = self.dmx_port(*BREAKS)
        self.works("set", "ttyS1", "--frame-break", "off")
        port.send_break()
        port.deliver(b"\xff")
        self.assertEqual(read_exactly(port.fd, 2), b"\0\xff")

        self.works("set", "ttyS1", *BREAKS)
        self.carries(port, PACKETS[1:2])

    def test_the_program_sees_its_own_termios_and_cannot_undo_it(self):
        port = self.dmx_port(*BREAKS)
        self.serial.baudrate = 115200
        self.carries(port, PACKETS[1:2])
        for iflag in termios.BRKINT, 0, termios.IGNBRK | termios.IGNPAR, termios.INPCK, 0:
            change_termios(port.fd, iflag=iflag)
            self.assertEqual(port.modes()[0], iflag)
            self.carries(port, PACKETS[1:2])

    def test_born_raw_and_never_configured(self):
        port = self.raw_uart(*BREAKS)
        self.carries(port, PACKETS[1:])
        self.assertFalse(port.modes()[0] & (termios.IGNBRK | termios.BRKINT | termios.PARMRK))

    def test_breaks_in_a_row_make_no_empty_frame(self):
        port = self.dmx_port(*BREAKS)
        port.deliver(b"tail")
        port.send_break()
        port.send_break()
        self.assertEqual((read_some(port.fd), frame_flags(port.fd)), (b"tail", 0))
        self.carries(port, [b"next"])
        self.assertEqual(self.count("frames"), 2)

    def test_only_a_gap_ends_the_last_packet(self):
        port = self.dmx_port(*BREAKS)
        port.send_break()
        port.deliver(b"waits")
        self.pause(5)
        self.assertEqual(os.read(port.fd, 100), b"")
        port.send_break()
        self.assertEqual(read_some(port.fd), b"waits")

        self.works("set", "ttyS1", "--frame-gap", "100ms")
        for packet, flags in (b"last", AFTER_BREAK), (b"stray", 0):
            if flags:
                port.send_break()
            port.deliver(packet)
            self.pause(0.2)
            # The worker shares its CPU with the spinner, which casts doubt on a first frame.
            self.assertEqual((os.read(port.fd, 100), frame_flags(port.fd) & ~UNCERTAIN),
                             (packet, flags))

    def test_pyserial_reads_packet_by_packet(self):
        port = self.dmx_port(*BREAKS, "--datagram", "on")
        for packet in PACKETS[1:]:
            port.deliver(packet)
            port.send_break()
        self.assertEqual([self.serial.read(self.serial.in_waiting) for _ in PACKETS[1:]],
                         PACKETS[1:])


class Datagrams(Timed):
    def words_read(self, port):
        with serial.Serial(port.path, 115200, timeout=WAIT_MAX) as reader:
            for word in b"one", b"two", b"three":
                port.deliver(word)
                self.pause(0.2)
            return [reader.read(reader.in_waiting) for _ in range(3)]

    def test_pyserial_gets_them_one_by_one(self):
        for make_port in self.raw_pty, self.raw_uart:
            port = make_port("--frame-gap", "20ms", "--datagram", "on")
            self.assertEqual(self.words_read(port), [b"one", b"two", b"three"])

    def test_without_the_setting_it_glues_them(self):
        port = self.raw_pty("--frame-gap", "20ms")
        self.assertEqual(self.words_read(port), [b"onetwothree", b"", b""])

    def test_count_is_what_the_next_read_returns(self):
        port = self.raw_pty("--frame-gap", "100ms", "--datagram", "on")
        port.deliver(b"frame")
        self.assertEqual(port.readable(), 0)
        self.pause(0.2)
        port.deliver(b"arriving")
        self.assertEqual((port.readable(), os.read(port.fd, 2), port.readable()), (5, b"fr", 3))


main()
