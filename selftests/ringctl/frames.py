#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl frames."""

import json
import os
import re
import signal
import termios
import time

from support import (DEFAULTS, N_RING, N_TTY, Test, eventually, read_until)
from tap import main

HEAD = r"(\d\d:\d\d:\d\d)\.\d{6} +(-|\+\d+\.\d{3}ms) +(\d+)  "
ROW = r"((?:[0-9a-f]{2} ){1,16}) +\|([ -~]*)\|((?: [a-z_]+)*)\n"


class Frames(Test):
    def watch(self, port, *arguments):
        watcher = self.start("frames", port.path, *arguments, env={"TZ": "UTC"})
        eventually(lambda: not port.modes()[3] & termios.ICANON)
        return watcher

    def next_frame(self, watcher):
        """Its time, gap, length, hex, text and flags, with its rows joined."""
        fd = watcher.stdout.fileno()
        self.printed = read_until(fd, b"\n").decode("ascii")
        head = re.match(HEAD, self.printed)
        count = (int(head[3]) + 15) // 16
        while self.printed.count("\n") < count:
            self.printed += read_until(fd, b"\n").decode("ascii")
        rows = [re.fullmatch(ROW, line[head.end():]).groups()
                for line in self.printed.splitlines(keepends=True)]
        self.assertEqual(len(rows), count)
        return (*head.groups(), *map("".join, zip(*rows)))

    def test_time_gap_length_hex_and_text(self):
        port = self.pty()
        modes = port.modes()
        watcher = self.watch(port, "--frame-gap", "2ms", "--count", "2")

        before = time.time()
        port.send(b"Hi\r\n\0")
        clock, *rest = self.next_frame(watcher)
        self.assertEqual(rest, ["-", "5", "48 69 0d 0a 00 ", "Hi...", ""])
        self.assertIn(clock, [time.strftime("%T", time.gmtime(second))
                              for second in range(int(before), int(time.time()) + 1)])

        time.sleep(0.1)
        port.send(b"2")
        gap_ms = float(self.next_frame(watcher)[1].removesuffix("ms"))
        self.assertTrue(100 <= gap_ms <= (time.time() - before) * 1000, gap_ms)

        self.assertEqual(self.ends(watcher, 0), "")
        self.assertEqual((port.ldisc(), port.modes()), (N_TTY, modes))

    def test_no_byte_reaches_the_user_or_goes_back_as_itself(self):
        port = self.pty(N_RING)
        self.works("set", port.path, "--frame-gap", "500ms")
        watcher = self.watch(port)
        port.send(bytes(range(256)))
        _, _, length, digits, text, _ = self.next_frame(watcher)
        self.assertEqual((length, bytes.fromhex(digits)), ("256", bytes(range(256))))
        self.assertEqual(text, "." * 32 + bytes(range(32, 127)).decode() + "." * 129)
        self.assertEqual(port.show()["counters"]["bytes_out"], 0)

    def test_long_frames_are_wrapped(self):
        port = self.pty()
        watcher = self.watch(port, "--frame-gap", "500ms")
        port.send(b"0123456789abcdefXY")
        self.next_frame(watcher)
        self.assertEqual(self.printed[30:].splitlines(), [
            "   18  30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66  |0123456789abcdef|",
            " " * 37 + "58 59".ljust(49) + "|XY|"])

    def test_json(self):
        port = self.pty()
        watcher = self.watch(port, "--frame-gap", "2ms", "--json")
        before, frames = time.time(), []
        for frame in bytes(range(256)), b'"':
            port.send(frame)
            frames.append(json.loads(read_until(watcher.stdout.fileno(), b"\n")))
        first, second = frames
        self.assertTrue(before <= first.pop("time") < second["time"] <= time.time())
        self.assertEqual(first, {"gap_us": None, "length": 256, "hex": bytes(range(256)).hex(),
                                 "after_break": False, "errors": False, "split": False,
                                 "uncertain": False})
        self.assertTrue(2000 <= second["gap_us"] <= (time.time() - before) * 1e6)
        self.assertEqual(second["hex"], "22")

    def test_breaks_alone_make_frames(self):
        port = self.uart()
        watcher = self.watch(port, "--frame-break", "on")
        total = port.show()["counters"]["bytes_in"] + 3
        self.ends(self.spawn(["qemu/send-break", "ttyS1"]), 0)
        port.send(b"\0\xff")
        eventually(lambda: port.show()["counters"]["bytes_in"] == total)
        self.ends(self.spawn(["qemu/send-break", "ttyS1"]), 0)
        self.assertEqual(self.next_frame(watcher)[3:], ("00 ff ", "..", " after_break"))

    def test_flags(self):
        port = self.pty(N_RING)
        port.send(b"early\n")
        eventually(port.readable)
        watcher = self.watch(port, "--frame-gap", "10s", "--ring-size", "4k")
        self.assertEqual(self.next_frame(watcher)[4:], ("early.", " uncertain"))
        port.send(bytes(3000))
        self.assertEqual(self.next_frame(watcher)[5], " split")

        port = self.uart()
        watcher = self.watch(port, "--frame-gap", "20ms")
        # Else the driver passes a break off as a NUL.
        port.stty("parmrk")
        self.ends(self.spawn(["qemu/send-break", "ttyS1"]), 0)
        self.assertEqual(self.next_frame(watcher)[3:], ("ff 00 00 ", "...", " errors"))

    def test_signal_or_closed_pipe_puts_everything_back(self):
        port = self.pty(N_RING)
        modes = port.modes()
        watcher = self.watch(port, "--frame-gap", "2ms")
        watcher.send_signal(signal.SIGINT)
        self.assertEqual(self.ends(watcher, 0), "")
        self.assertEqual((port.settings(), port.modes()), (DEFAULTS, modes))

        watcher = self.watch(port, "--frame-gap", "2ms")
        watcher.stdout.close()
        port.send(b"x")
        self.assertEqual(self.ends(watcher, 0), "")
        self.assertEqual((port.settings(), port.modes()), (DEFAULTS, modes))

    def test_output_that_cannot_be_written(self):
        port = self.pty(N_RING)
        port.send(b"early\n")
        eventually(port.readable)
        with open("/dev/full", "w") as full:
            self.fails(1, "cannot write.*No space", "frames", port.path, "--frame-gap", "2ms",
                       stdout=full)

    def test_needs_a_gap(self):
        port = self.pty(N_RING)
        self.fails(1, "has no frame gap.*--frame-gap", "frames", port.path)
        self.fails(2, "gap off", "frames", port.path, "--frame-gap", "off")
        self.fails(2, "--frame-break on", "frames", port.path, "--frame-break", "off")

    def test_ends_when_detached_or_hung_up(self):
        port = self.pty()
        modes = port.modes()
        watcher = self.watch(port, "--frame-gap", "2ms")
        port.set_ldisc(N_TTY)
        self.assertIn("not attached", self.ends(watcher, 5))
        self.assertEqual(port.modes(), modes)

        watcher = self.watch(port, "--frame-gap", "2ms")
        port.unplug()
        self.assertIn("hung up or unplugged", self.ends(watcher, 4))

    def test_ends_when_another_program_sets_canonical_mode(self):
        port = self.pty()
        watcher = self.watch(port, "--frame-gap", "2ms")
        port.send(b"frame")
        self.next_frame(watcher)
        port.stty("icanon")
        os.write(port.far, b"line\n")
        self.assertIn("canonical mode", self.ends(watcher, 1))


main()
