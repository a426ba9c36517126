#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl set and show."""

import os
from unittest import mock

from support import DEFAULTS, N_RING, Test, eventually
from tap import main


class Set(Test):
    def check_spellings(self, option, key, spellings):
        port = self.pty(N_RING)
        port.stty("raw")
        for text, value in spellings.items():
            self.assertEqual(self.works("set", port.path, option, text).stderr, "")
            self.assertEqual(port.settings(), DEFAULTS | {key: value}, text)

    def test_sizes(self):
        self.check_spellings("--ring-size", "ring_size", {
            "4096": 4096, "64k": 65536, "8K": 8192, "64KiB": 65536, "16kB": 16384,
            "32 KiB": 32768, "1M": 1 << 20, "0.5m": 1 << 19, "16MiB": 16 << 20,
            "8192B": 8192, "2Mi": 2 << 20})

    def test_vtime_units(self):
        self.check_spellings("--vtime-unit", "vtime_unit_us", {
            "10us": 10, "1ms": 1000, "0.1s": 100000, ".5ms": 500, "2 msec": 2000})

    def test_gaps(self):
        self.check_spellings("--frame-gap", "frame_gap_us", {
            "1.75ms": 1750, "off": 0, "500us": 500, "0": 0, "500\u00b5s": 500,
            "0ms": 0, "250\u03bcs": 250, "0.29s": 290000, "10S": 10000000,
            "OFF": 0, "2.000ms": 2000, "Modbus": 1750})

    def test_retype(self):
        self.check_spellings("--retype", "retype", {
            "on": True, "off": False, "YES": True, "no": False, "true": True,
            "false": False, "1": True, "0": False})

    def test_discard(self):
        self.check_spellings("--discard", "discard", {"off": False, "on": True, "no": False})

    def test_settings_for_sending_and_batching(self):
        port = self.pty(N_RING)
        self.works("set", port.path, "--turnaround=2ms", "--output-delay=1ms", "--rx-batch=1k",
                   "--output-line-delay=0.1s", "--rx-latency=16ms")
        wanted = DEFAULTS | {"turnaround_us": 2000, "output_delay_us": 1000, "rx_batch": 1024,
                             "output_line_delay_us": 100000, "rx_latency_us": 16000}
        self.assertEqual(port.settings(), wanted)
        self.works("set", port.path, "--turnaround=modbus", "--output-delay=off", "--rx-batch=auto")
        wanted |= {"turnaround_us": 0, "modbus_turnaround": True, "output_delay_us": 0,
                   "rx_batch": 0}
        self.assertEqual(port.settings(), wanted)
        self.works("set", port.path, "--turnaround=off")
        self.assertEqual(port.settings(), wanted | {"modbus_turnaround": False})

    def test_settings_not_named_stay(self):
        port = self.pty(N_RING)
        self.works("set", "--retype=on", "--frame-gap=modbus", port.path, "--frame-gap=3ms")
        self.works("set", port.path, "--ring-size=8k", "--vtime-unit=1ms")
        self.assertEqual(port.settings(), DEFAULTS | {
            "ring_size": 8192, "vtime_unit_us": 1000, "frame_gap_us": 3000, "retype": True})

    def test_bus_settings_are_set_and_cleared_one_by_one(self):
        port = self.pty(N_RING)
        self.works("set", port.path, "--own-echo=DROP", "--frame-break=on", "--datagram=on")
        wanted = DEFAULTS | {"drop_own_echo": True, "frame_break": True, "datagram": True}
        self.assertEqual(port.settings(), wanted)
        for option, key in [("--own-echo=keep", "drop_own_echo"),
                            ("--frame-break=off", "frame_break"), ("--datagram=no", "datagram")]:
            self.works("set", port.path, option)
            wanted[key] = False
            self.assertEqual(port.settings(), wanted)

    def test_modbus_follows_speed_and_format(self):
        port = self.uart()
        port.set_ldisc(N_RING)
        for words, gap in {
            "9600": 3646, "9600 parenb": 4011, "19200": 2006, "38400": 1750,
            "115200": 1750, "1200 cstopb": 35000, "300 cs7 -parenb -cstopb": 105000,
        }.items():
            port.stty(words)
            self.works("set", port.path, "--frame-gap", "modbus")
            self.assertEqual(port.settings()["frame_gap_us"], gap, words)

    def test_refused_shrink_changes_nothing(self):
        port = self.pty(N_RING)
        port.stty("raw -echo")
        port.send(bytes(5000))
        eventually(lambda: port.readable() == 5000)
        self.fails(7, "more input waits.*read it first",
                   "set", port.path, "--retype", "on", "--ring-size", "4k")
        self.assertEqual(port.settings(), DEFAULTS)
        self.assertEqual(port.readable(), 5000)


class Show(Test):
    def used_port(self):
        port = self.pty(N_RING)
        port.send(b"one\ntwo\n")
        eventually(lambda: port.readable() == 8)
        return port

    def test_json(self):
        port = self.used_port()
        self.assertEqual(port.show(), {
            "device": port.path, "ldisc": N_RING, "readable": 8, "settings": DEFAULTS,
            "readers": 1, "processes": [mock.ANY], "shortest_gap_us": 0,
            "state": "attached", "counters": {
                "bytes_in": 8, "bytes_out": 10, "lines": 2, "frames": 0, "high_water": 8,
                "input_dropped": 0, "echo_dropped": 0, "parity_errors": 0,
                "framing_errors": 0, "overruns": 0, "breaks": 0, "throttles": 0,
                "lookahead_keys": 0, "own_echo_dropped": 0, "own_echo_missing": 0,
                "collisions": 0, "growth_failures": 0, "ring_allocated": 4096,
                "over_budget": 0, "uncertain_frames": 0, "turnaround_timeouts": 0}})

    def test_table(self):
        port = self.used_port()
        self.works("set", port.path, "--ring-size", "1M", "--frame-gap", "1750us")
        result = self.works("show", port.path)
        lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
        self.assertEqual(lines[:17], [
            f"{port.path}: n_ring (discipline {N_RING}), 8 bytes readable", "settings",
            "ring-size 1MiB", "vtime-unit 100ms", "frame-gap 1.75ms", "retype off",
            "own-echo keep", "frame-break off", "datagram off", "discard on", "turnaround off",
            "output-delay off", "output-line-delay off", "rx-batch auto", "rx-latency auto",
            "counters", "bytes_in 8"])
        self.assertRegex(result.stderr, "does nothing .* canonical mode.*stty")

    def test_names_for_a_device(self):
        port = self.pty(N_RING)
        path = port.path
        port.path = path.removeprefix("/dev/")
        self.assertEqual(port.show()["device"], path)

        for port.path in '/tmp/a "link"\\\n', "/tmp/caf\u00e9 \u65e5":
            os.symlink(path, port.path)
            self.addCleanup(os.unlink, port.path)
            self.assertEqual(port.show()["device"], port.path)

        port.path = "/tmp/not UTF-8 \udcff"
        os.symlink(path, port.path)
        self.addCleanup(os.unlink, port.path)
        self.assertEqual(port.show()["device"], "/tmp/not UTF-8 \ufffd")


main()
