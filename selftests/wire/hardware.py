#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The paced UART itself, on n_tty: other tests take its word for what happened."""

import fcntl
import os
import struct
import termios
import time
import tty
import unittest

import paced
import tap

CHARACTER_NS = 10 * 10**9 // 9600


class Hardware(unittest.TestCase):
    def setUp(self):
        paced.reset()
        self.near, self.far = self.opened(paced.NEAR), self.opened(paced.FAR)

    def opened(self, path):
        fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, fd)
        tty.setraw(fd)
        modes = termios.tcgetattr(fd)
        modes[4] = modes[5] = termios.B9600
        termios.tcsetattr(fd, termios.TCSANOW, modes)
        return fd

    def batches(self, fd, total):
        """The size of each read, and how many characters after the first byte began it came."""
        reads = []
        while sum(size for size, _ in reads) < total:
            reads.append((len(os.read(fd, 4096)), time.monotonic_ns()))
        start = next(event.start_ns for event in paced.record() if event.kind == paced.BYTE)
        return [(size, round((ns - start) / CHARACTER_NS)) for size, ns in reads]

    def test_bytes_leave_at_the_speed_of_the_line(self):
        paced.record()
        os.write(self.near, bytes(range(100)))
        termios.tcdrain(self.near)
        sent = paced.record()
        self.assertEqual([(event.port, event.value) for event in sent],
                         [(0, value) for value in range(100)])
        self.assertEqual(sent[-1].end_ns - sent[0].start_ns, 100 * CHARACTER_NS)

    def test_a_fifo_interrupts_at_its_level_and_after_its_timeout(self):
        os.write(self.far, bytes(19))
        self.assertEqual(self.batches(self.near, 19), [(8, 8), (8, 16), (3, 22)])

    def test_dma_takes_all_at_once_and_hands_over_at_a_silence(self):
        paced.configure(1, tx_fifo=4096)
        paced.configure(0, rx_fifo=4096, rx_level=4096)
        os.write(self.far, bytes(300))
        self.assertEqual(fcntl.ioctl(self.far, termios.TIOCOUTQ, bytes(4)), bytes(4))
        self.assertEqual(self.batches(self.near, 300), [(300, 303)])

    def test_the_player_keeps_its_time(self):
        start = time.monotonic_ns() + 10**9
        paced.play(0, b"hello", start)
        self.assertEqual(os.read(self.near, 9), b"hello")
        self.assertEqual([event.start_ns for event in paced.record() if event.played],
                         [start + index * CHARACTER_NS for index in range(5)])

    def test_a_bus_echoes_and_garbles_what_overlaps(self):
        paced.reset(bus=True)
        os.write(self.near, b"abc")
        self.assertEqual((os.read(self.near, 9), os.read(self.far, 9)), (b"abc", b"abc"))
        os.write(self.near, b"abc")
        os.write(self.far, b"abc")
        self.assertFalse(set(os.read(self.near, 9)) & set(b"abc"))

    def test_modem_lines_are_recorded_and_cross_over(self):
        fcntl.ioctl(self.near, termios.TIOCMBIC, struct.pack("i", termios.TIOCM_RTS))
        self.assertEqual([event.value for event in paced.record() if event.port == 0],
                         [termios.TIOCM_DTR | termios.TIOCM_RTS, termios.TIOCM_DTR])
        lines, = struct.unpack("i", fcntl.ioctl(self.far, termios.TIOCMGET, bytes(4)))
        self.assertEqual(lines & (termios.TIOCM_CTS | termios.TIOCM_DSR), termios.TIOCM_DSR)


if __name__ == "__main__":
    tap.main()
