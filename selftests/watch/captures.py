#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""On the host, where it starts quickly: tshark judges the captures that record.py makes."""

import functools
import os
import subprocess
import sys
import tempfile
import time
import unittest

sys.path[1:1] = "selftests/ringctl", "selftests/buses"

from tap import main  # noqa: E402
from wires import PACKETS, REPLY, REQUEST  # noqa: E402

TX, RX, LOST, BREAK = 1, 2, 5, 9
results = tempfile.TemporaryDirectory(dir="build")


@functools.cache
def record():
    return subprocess.run(
        ["qemu/guest", "--kernel", os.environ["N_RING_KERNEL"], "--icount", "--timeout", "900",
         "--results", results.name, "--env", "PYTHONPATH=selftests/ringctl:selftests/buses",
         "--env", "N_RING_CASE=", "--", "selftests/watch/record.py"],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def tshark(name, *options):
    record()
    return subprocess.run(["tshark", "-r", f"{results.name}/{name}.pcap", *options], check=True,
                          capture_output=True, text=True).stdout


def packets(name):
    lines = tshark(name, "-Tfields", "-ertacser.eventtype", "-edata.data").splitlines()
    return [(int(kind, 0), bytes.fromhex(digits))
            for kind, digits in (line.split("\t") for line in lines)]


class Captures(unittest.TestCase):
    def test_all_were_recorded(self):
        self.assertEqual(record().returncode, 0, record().stdout)

    def test_mbpoll_is_decoded(self):
        self.assertRegex(tshark("uart", "-d", "rtacser.data,mbrtu"),
                         r"\A(.*Read Holding Registers.*\n){2}\Z")
        self.assertEqual(packets("uart"), [(TX, REQUEST), (RX, REPLY)])

    def test_times_are_the_clocks(self):
        for line in tshark("uart", "-Tfields", "-eframe.time_epoch").splitlines():
            self.assertAlmostEqual(float(line), time.time(), delta=1000)

    def test_own_echo_is_left_out(self):
        for name in "own_echo", "pty":
            self.assertEqual(packets(name), [(TX, REQUEST), (RX, REPLY)])

    def test_a_silence_or_a_write_ends_a_burst(self):
        self.assertEqual(packets("bursts"), [(RX, REPLY), (RX, b"next"), (TX, b"one"),
                                             (TX, b"two"), (RX, b"cut short by the signal")])

    def test_a_frame_is_a_packet_whatever_the_gap(self):
        self.assertEqual(packets("frames"), [(RX, b"slow frame"), (RX, b"next")])
        self.assertEqual(packets("short_gap"), [(RX, b"close"), (RX, b"together")])

    def test_a_break_starts_a_packet(self):
        self.assertEqual(packets("breaks"),
                         [each for packet in PACKETS for each in ((BREAK, b""), (RX, packet))])

    def test_a_write_is_one_packet(self):
        self.assertEqual([(kind, len(data)) for kind, data in packets("long_write")],
                         [(TX, 30000), (TX, 30000), *[(TX, 2048), (RX, 3)] * 2,
                          (TX, len(b"two\r\nlines\r\n")), (TX, 2)])

    def test_loss_is_marked(self):
        self.assertEqual(packets("loss")[-2:], [(TX, bytes(1000)), (LOST, b"")])


main()
