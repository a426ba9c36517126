#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl frames."""

import os
import re
import signal
import termios
import time

from support import (DEFAULTS, N_RING, N_TTY, Test, eventually, read_until)
from tap import main

LINE = re.compile(r"(\d\d:\d\d:\d\d)\.\d{6} +(-|\+\d+\.\d{3}ms) +(\d+)  "
                  r"((?:[0-9a-f]{2} )+) \|([ -~]*)\|((?: [a-z]+)*)\n")


class Frames(Test):
    def watch(self, port, *arguments):
        watcher = self.start("frames", port.path, *arguments, env={"TZ": "UTC"})
        eventually(lambda: not port.modes()[3] & termios.ICANON)
        return watcher

    def next_frame(self, watcher):
        line = read_until(watcher.stdout.fileno(), b"\n").decode("ascii")
        self.assertRegex(line, LINE)
        return LINE.fullmatch(line).groups()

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
