#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Runs the code blocks of docs/recipes.md as written, and plays the far end."""

import os
import re
import signal
import subprocess
import termios
import time

from support import (N_RING, N_TTY, PATIENCE, Test, eventually, read_file,
                     read_until, ringctl)
from tap import main

INTERPRETERS = {"sh": ["bash", "-e", "-c"], "python": ["python3", "-c"]}
BURSTS = [b"T=21.5\r\n", b"\x02\x11\x13\x03\x00", b"T=21.7\r\n"]


class Recipe(Test):
    def setUp(self):
        # The instruction clock would leap over a gap while the guest waits
        # for the host to carry a byte. It does not while anything runs.
        self.spawn(["chrt", "--idle", "0", "sh", "-c", "while :; do [ -e / ]; done"])
        self.port = self.uart()
        self.addCleanup(self.detach)

    def detach(self):
        self.port.reopen()
        ringctl("detach", "ttyS1")
        self.assertEqual(self.port.ldisc(), N_TTY)

    def follow(self, title):
        section = read_file("docs/recipes.md").split(f"\n## {title}\n")[1].split("\n## ")[0]
        self.blocks = re.findall(r"^```(\w+)\n(.*?)^```$", section, re.M | re.S)
        self.addCleanup(lambda: self.assertEqual(self.blocks, [], "blocks not run"))

    def start_block(self, stdout=subprocess.PIPE):
        language, code = self.blocks.pop(0)
        return self.spawn([*INTERPRETERS[language], code], stdout=stdout, text=True,
                          process_group=0)

    def output_of(self, block):
        output = block.communicate(timeout=PATIENCE)[0]
        self.assertEqual(block.returncode, 0, output)
        return output

    def run_block(self, **options):
        return self.output_of(self.start_block(**options))

    def send_bursts(self):
        for burst in BURSTS:
            self.port.send(burst)
            time.sleep(0.05)

    def test_login(self):
        self.follow("A serial login")
        self.replace_file("/etc/passwd", "root:x:0:0::/:/bin/sh\nada::1000:1000::/tmp:/bin/sh\n")
        self.run_block(stdout=subprocess.DEVNULL)

        read_until(self.port.far, b"login: ")
        self.port.send(b"ada\r")
        read_until(self.port.far, b"$ ")
        self.port.send(f"{os.getcwd()}/build/tools/ringctl show $(tty)\r".encode())
        shown = read_until(self.port.far, b"lookahead_keys").decode()
        self.assertRegex(shown, rf"(?s)ttyS1: n_ring \(discipline {N_RING}\).*retype +on")

        self.port.reopen()
        self.port.hang_up()
        eventually(lambda: self.port.settings()["retype"])

    def test_sensor(self):
        self.follow("A sensor that sends bursts")
        watcher = self.start_block()
        eventually(lambda: self.port.ldisc() == N_RING and self.port.settings()["frame_gap_us"])
        self.send_bursts()
        self.assertEqual(re.findall(r"\d  (\w\w(?: \w\w)+)  \|", self.output_of(watcher)),
                         [burst.hex(" ") for burst in BURSTS])

        self.run_block()
        self.send_bursts()
        self.assertEqual(self.run_block().splitlines(), [repr(burst) for burst in BURSTS])

    def test_modbus(self):
        self.follow("Modbus RTU")
        server = self.start_block(stdout=subprocess.DEVNULL)
        self.addCleanup(os.killpg, server.pid, signal.SIGKILL)
        self.output_of(server)
        self.assertEqual(re.findall(r"\[(\d+)\]:\s+(\d+)", self.run_block()),
                         [("10", "11"), ("11", "22"), ("12", "33")])

        def mbpoll(words):
            return subprocess.run(["mbpoll", "-q", "-1", "-b", "1200", "-o", "5", *words.split()],
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  text=True).stdout

        # Frames that are not for the server, or are spoilt, cost it nothing.
        for frame in b"\2\3\0\0\0\1\x84\x39", b"\1\3\0\0\0\1\x84\x0b", b"\1", bytes(300):
            frames = self.port.show()["counters"]["frames"]
            self.port.send(frame)
            eventually(lambda: self.port.show()["counters"]["frames"] > frames)
        self.assertEqual(self.port.show()["counters"]["bytes_out"], 8 + 11)

        values = [str(value * 257) for value in range(100)]
        self.assertIn("Written 100", mbpoll(f"-r 1 /dev/ttyS2 {' '.join(values)}"))
        self.assertIn("Written 1", mbpoll("-r 100 /dev/ttyS2 7"))
        self.assertEqual(re.findall(r"\]:\s+(\d+)", mbpoll("-r 1 -c 100 /dev/ttyS2")),
                         [*values[:99], "7"])
        self.assertIn("Illegal data address", mbpoll("-r 100 -c 2 /dev/ttyS2"))
        self.assertIn("Illegal function", mbpoll("-t 0 /dev/ttyS2"))

    def test_long_lines(self):
        self.follow("Long lines through a pty from Python")
        self.assertEqual(self.run_block(), "60001\n")

    def test_lost_data(self):
        self.follow("Finding out why a port loses data")
        line = b"x" * 4999 + b"\n"
        self.port.stty("115200 -echo")
        self.run_block()
        # A small ring, because the wire is slow.
        self.works("set", "ttyS1", "--ring-size", "4k")
        self.port.send(line)
        eventually(self.port.readable)
        self.assertRegex(self.run_block(), rf"input_dropped +{len(line) - 4096}\n")

        termios.tcflush(self.port.fd, termios.TCIFLUSH)
        self.run_block()
        self.port.send(line)
        eventually(self.port.readable)
        self.assertEqual(os.read(self.port.fd, 8192), line)


main()
