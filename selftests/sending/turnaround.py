#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""--turnaround, judged by when bytes are on the wire."""

import os
import subprocess
import termios
import time

import paced
from devices import MS, OnPacedWire, data_of, gaps, sent, stty
from support import WAIT_MAX, Port
from tap import main
from wires import REPLY, REQUEST, count_from_now, read_exactly

CHARACTER_NS = 10 * 10**9 // 9600


def timeouts(fd):
    return Port(paced.NEAR, fd, None).show()["counters"]["turnaround_timeouts"]


class Turnaround(OnPacedWire):
    def silence_before_request(self, fd):
        termios.tcdrain(fd)
        events = [event for event in paced.record() if event.kind == paced.BYTE]
        request = sent(events)
        self.assertEqual((data_of(request), set(gaps(request))), (REQUEST, {0}))
        return request[0].start_ns - max(event.end_ns for event in events if event.played)

    def answer(self, fd, reply):
        paced.play(0, reply)
        read_exactly(fd, len(reply))
        self.assertEqual(os.write(fd, REQUEST), len(REQUEST))
        return self.silence_before_request(fd)

    def test_counts_from_the_last_byte_received(self):
        fd = self.near("--turnaround", "20ms")
        for length in 1, 7, 8, 9, 64:
            self.assert_on_time(self.answer(fd, bytes(length)), 20 * MS)

    def test_modbus_follows_the_speed_and_format(self):
        fd = self.near("--turnaround", "modbus")
        self.assert_on_time(self.answer(fd, REPLY), 3646000)
        stty(fd, "1200 parenb")
        self.assert_on_time(self.answer(fd, REPLY), 32084000)

    def test_the_wait_for_a_full_fifo_is_no_silence(self):
        fd = self.near("--turnaround", "2ms")
        paced.play(0, bytes(103))
        read_exactly(fd, 8)
        os.write(fd, REQUEST)
        self.assertGreaterEqual(self.silence_before_request(fd), 2 * MS)

    def test_input_behind_a_full_ring_counts(self):
        fd = self.near("--turnaround", "20ms", "--ring-size", "4k", speed=115200)
        # A serial port holds twice its ring, which takes 0.71 s to fill.
        paced.play(0, bytes(9001))
        time.sleep(0.75)
        os.write(fd, REQUEST)
        self.assert_on_time(self.silence_before_request(fd), 20 * MS)

    def test_counts_from_the_last_byte_sent(self):
        fd = self.near("--turnaround", "20ms")
        for tx_fifo in 16, 4096:
            paced.configure(0, tx_fifo=tx_fifo)
            os.write(fd, bytes(200))
            os.write(fd, REQUEST)
            silences = gaps(self.drained(fd))
            self.assert_on_time(silences.pop(199), 20 * MS)
            self.assertEqual(set(silences), {0})

    def test_counts_from_the_open(self):
        self.rule("ttyW0", "--turnaround", "200ms")
        before = time.monotonic_ns()
        fd = self.opened(paced.NEAR)
        os.write(fd, b"a")
        self.assertGreaterEqual(self.drained(fd)[0].start_ns - before, 200 * MS)

    def test_a_silent_line_is_not_waited_for(self):
        fd = self.near("--turnaround", "20ms")
        time.sleep(0.03)
        before = time.monotonic_ns()
        os.write(fd, b"a")
        self.assert_on_time(self.drained(fd)[0].start_ns - before, 0)

    def test_a_long_write_is_not_split(self):
        fd = self.near("--turnaround", "20ms", speed=115200, flags=os.O_RDWR | os.O_NOCTTY)
        text = b"a line of some length\n" * 200
        for words, wanted in ("-opost", text), ("opost onlcr", text.replace(b"\n", b"\r\n")):
            stty(fd, words)
            os.write(fd, text)
            events = self.drained(fd)
            self.assertEqual((data_of(events), set(gaps(events))), (wanted, {0}))

    def test_input_is_not_held_up(self):
        fd = self.near("--turnaround", "500ms")
        os.write(fd, REQUEST)
        paced.play(0, bytes(8))
        read_exactly(fd, 8)
        now = time.monotonic_ns()
        events = paced.record()
        self.assertEqual(sent(events), [])
        self.assertLess(now - events[-1].end_ns, MS)

    def test_a_line_that_never_falls_silent(self):
        fd = self.near("--turnaround", "20ms")
        counted = timeouts(fd)
        paced.play(0, bytes(2000))
        time.sleep(0.05)
        before = time.monotonic_ns()
        os.write(fd, b"a")
        os.write(fd, b"b")
        events = self.drained(fd)
        self.assert_on_time(events[0].start_ns - before, 1020 * MS + 256 * CHARACTER_NS)
        self.assert_on_time(gaps(events)[0], 20 * MS)
        self.assertEqual(timeouts(fd), counted + 2)

    def test_own_echo_still_matches(self):
        paced.reset(bus=True)
        fd = self.near("--turnaround", "20ms", "--own-echo", "drop")
        count = count_from_now(fd)
        paced.play(0, bytes(50))
        read_exactly(fd, 8)
        os.write(fd, REQUEST)
        termios.tcdrain(fd)
        paced.play(0, REPLY, time.monotonic_ns() + 10 * MS)
        self.assertEqual(read_exactly(fd, 42 + len(REPLY)), bytes(42) + REPLY)
        self.assertEqual((count("own_echo_dropped"), count("collisions")), (len(REQUEST), 0))

    def test_on_a_pty(self):
        port = self.raw_pty("--turnaround", "20ms")
        time.sleep(0.03)
        before = time.monotonic_ns()
        port.send(REPLY)
        read_exactly(port.fd, len(REPLY))
        os.write(port.fd, REQUEST)
        self.assertEqual(os.read(self.blocking(port.far), 99), REQUEST)
        self.assert_on_time(time.monotonic_ns() - before, 20 * MS)

    def blocking(self, fd):
        os.set_blocking(fd, True)
        return fd


class Libmodbus(OnPacedWire):
    """mbpoll asks three times in a row, with libmodbus's own timeout of half a second."""

    def registers_read(self, count, answers):
        far = self.far("4800 parenb")
        client = self.spawn(["mbpoll", "-q", "-1", "-b", "4800", "-o", "0.5", "-a", "1,2,3",
                             "-c", str(count), paced.NEAR],
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(self.serve_modbus(far, 3, deaf_ns=30 * MS), answers)
        return client.communicate(timeout=WAIT_MAX)[0].count("\t7\n")

    def test_a_slow_server_misses_a_request(self):
        self.rule("ttyW0")
        self.assertEqual(self.registers_read(1, answers=2), 2)

    def test_but_none_under_a_turnaround_even_with_125_registers(self):
        self.rule("ttyW0", "--turnaround", "30ms")
        self.assertEqual(self.registers_read(125, answers=3), 375)


main()
