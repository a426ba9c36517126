#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""libmodbus and pyserial, unchanged, on a PL011 whose bytes take their time."""

import os
import subprocess
import termios
import time

import serial

import paced
from support import WAIT_MAX, eventually
from tap import main
from wires import (REPLY, Timed, count_from_now, driver_received, read_exactly, read_some,
                   shortest_gap_us, with_crc)

MS = 1_000_000


class Paced(Timed):
    def setUp(self):
        paced.reset()

    def client(self, path, baud, *words):
        """mbpoll, with the half second that libmodbus waits by default."""
        return self.spawn(["mbpoll", "-m", "rtu", "-b", str(baud), "-1", "-q", "-o", "0.5", path,
                           *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    def poll(self, path, baud, *words):
        return self.client(path, baud, *words).communicate(timeout=WAIT_MAX)[0]

    def serial(self, path, baud, **options):
        return self.enterContext(serial.Serial(path, baud, timeout=WAIT_MAX, **options))


class Frames(Paced):
    def read_125_registers(self):
        server = self.serial(paced.FAR, 4800, parity="E")
        client = self.client(paced.NEAR, 4800, "-c", "125")
        self.assertEqual(server.read(8), with_crc(bytes([1, 3, 0, 0, 0, 125])))
        server.write(with_crc(bytes([1, 3, 250]) + b"\x10\xe1" * 125))
        said = client.communicate(timeout=WAIT_MAX)[0]
        server.close()
        return said

    def test_a_long_reply_outlasts_libmodbus_only_under_frames(self):
        self.rule("ttyW0")
        self.assertRegex(self.read_125_registers(), r"\[125\]:\s+4321\n")
        self.works("enable", "ttyW0", "--runtime", "--frame-gap", "modbus")
        self.assertIn("timed out", self.read_125_registers())

    def test_the_example_server_answers_libmodbus_under_a_class_rule(self):
        self.rule("serial", "--frame-gap", "modbus")
        port = self.serial(paced.NEAR, 19200, parity="E")
        subprocess.run(["stty", "-F", paced.NEAR, "min", "1"], check=True)
        server = self.spawn(["build/examples/modbus_server", paced.NEAR])
        eventually(lambda: "/dev/ttyW0" in map(os.path.realpath, (
            entry.path for entry in os.scandir(f"/proc/{server.pid}/fd"))))
        count = count_from_now(port.fd)

        values = [str(1000 + index) for index in range(40)]
        self.assertIn("Written 40", self.poll(paced.FAR, 19200, *values))
        self.assertRegex(self.poll(paced.FAR, 19200, "-c", "40"), r"\[40\]:\s+1039\n")
        self.assertEqual(count("frames"), 2)

    def test_pyserial_reads_a_frame_at_a_time_however_late(self):
        self.rule("ttyW0", "--frame-gap", "modbus", "--datagram", "on")
        port = self.serial(paced.NEAR, 19200)
        frames = [bytes(range(length)) for length in (1, 7, 8, 9, 16, 23, 64)]
        start = time.monotonic_ns() + 20 * MS
        for index, frame in enumerate(frames):
            paced.play(0, frame, start + index * 40 * MS)
        time.sleep(0.5)
        self.assertEqual([port.read(port.in_waiting) for _ in frames], frames)

    def test_ringctl_tells_of_a_closed_port_what_the_module_finds(self):
        self.addCleanup(self.works, "disable", "ttyW0", "--runtime")
        for set_up, shortest_us, warning in (
                (paced.reset, 10886, "hands over 8 bytes at a time"),
                (lambda: paced.configure(0, type=999, fifosize=32), 36095, "give --rx-batch"),
                (lambda: (paced.reset(), paced.use_dma()), 2006, "^$")):
            set_up()
            said = self.works("enable", "ttyW0", "--runtime", "--speed", "19200", "--format", "8E1",
                              "--raw", "--frame-gap", "modbus")
            self.assertIn(f"a silence of {shortest_us / 1000}ms is sure", said.stdout)
            self.assertRegex(said.stderr, warning)
            with serial.Serial(paced.NEAR, 19200, parity="E") as port:
                self.assertEqual(shortest_gap_us(port.fd), shortest_us)


class OwnEcho(Paced):
    # Over a second at 2,400 baud.
    LONG = bytes(range(150)) * 2

    def on_bus(self, bus=True, dma=False):
        paced.reset(bus)
        if dma:
            paced.use_dma()
        self.rule("ttyW0", "--own-echo", "drop")
        self.port = self.serial(paced.NEAR, 2400)
        self.far = self.serial(paced.FAR, 2400)
        self.count = count_from_now(self.port.fd)

    def exchange(self):
        self.port.write(self.LONG)
        self.assertEqual(self.far.read(len(self.LONG)), self.LONG)
        self.far.write(REPLY)
        self.assertEqual(read_exactly(self.port.fd, len(REPLY)), REPLY)
        self.assertEqual([self.count(name) for name in ("own_echo_dropped", "own_echo_missing")],
                         [len(self.LONG), 0])

    def test_through_a_fifo(self):
        self.on_bus()
        self.exchange()

    def test_by_dma_which_takes_and_returns_all_at_once(self):
        self.on_bus(dma=True)
        self.exchange()

    def test_echo_that_never_comes_is_missed_once_the_wire_is_done(self):
        self.on_bus(bus=False, dma=True)
        self.port.write(self.LONG)
        self.far.read(len(self.LONG))
        self.assertEqual(self.count("own_echo_missing"), 0)
        time.sleep(0.7)
        self.far.write(self.LONG[:5])
        self.assertEqual(read_some(self.port.fd), self.LONG[:5])
        self.assertEqual(self.count("own_echo_missing"), len(self.LONG))

    def test_a_flush_of_input_spares_echo_that_is_on_its_way(self):
        self.on_bus(dma=True)
        received = driver_received(self.port.fd)
        # Keeps the worker off the CPU, so that the flush finds input in the flip buffers.
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
        paced.play(0, b"x")
        while driver_received(self.port.fd) == received:
            pass
        os.write(self.port.fd, self.LONG)
        termios.tcflush(self.port.fd, termios.TCIFLUSH)
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
        self.assertEqual(self.far.read(1), b"x")
        self.far.read(len(self.LONG))
        self.far.write(REPLY)
        self.assertEqual(read_exactly(self.port.fd, len(REPLY)), REPLY)


main()
