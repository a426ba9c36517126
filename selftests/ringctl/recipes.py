#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Runs the code blocks of docs/recipes.md as written, and plays the far end."""

import os
import re
import signal
import subprocess
import sys
import termios
import time

sys.path += ["selftests/buses", "selftests/sending", "selftests/wire"]

import paced  # noqa: E402
from devices import (MS, PASTE, OnPacedWire, data_of, gaps, raised_lines,  # noqa: E402
                     sent)
from support import (N_RING, OPEN_FLAGS, WAIT_MAX, eventually, read_file,  # noqa: E402
                     read_until, write_file)
from tap import main  # noqa: E402
from wires import REPLY, REQUEST, Timed, Uart, read_exactly, read_some  # noqa: E402

INTERPRETERS = {"sh": ["bash", "-e", "-c"], "python": ["python3", "-c"]}
BURSTS = [b"T=21.5\r\n", b"\x02\x11\x13\x03\x00", b"T=21.7\r\n"]


class Following:
    port_names: dict[str, str] = {}

    def setUp(self):
        super().setUp()
        # The guest's /etc cannot be written.
        os.environ["RINGCTL_RULES_FILE"] = rules = f"/tmp/{self.id()}.ports"
        self.addCleanup(self.works, "reload", rules)
        self.addCleanup(write_file, rules, "")

    def follow(self, title):
        section = read_file("docs/recipes.md").split(f"\n## {title}\n")[1].split("\n## ")[0]
        self.blocks = re.findall(r"^```(\w+)\n(.*?)^```$", section, re.M | re.S)
        self.addCleanup(lambda: self.assertEqual(self.blocks, [], "blocks not run"))

    def start_block(self, stdout=subprocess.PIPE, **options):
        language, code = self.blocks.pop(0)
        for name, stand_in in self.port_names.items():
            code = code.replace(name, stand_in)
        return self.spawn([*INTERPRETERS[language], code], stdout=stdout, text=True,
                          process_group=0, **options)

    def output_of(self, block):
        output = block.communicate(timeout=WAIT_MAX)[0]
        self.assertEqual(block.returncode, 0, output)
        return output

    def run_block(self, **options):
        return self.output_of(self.start_block(**options))


class Recipe(Following, Timed):
    def setUp(self):
        super().setUp()
        self.port = Uart("/dev/ttyS1", None, self.far_uart())

    def await_reader(self, block):
        """Waits until it is in read() or select() with the port open, and opens that too."""
        eventually(lambda: any(os.path.realpath(f"/proc/{block.pid}/fd/{fd}") == self.port.path
                               for fd in os.listdir(f"/proc/{block.pid}/fd")) and
                   re.match(r"(0|23|270) ", read_file(f"/proc/{block.pid}/syscall")))
        self.port.fd = self.opened(self.port.path)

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
        self.assertRegex(shown, r"(?s)ttyS1: n_ring.*\n +retype +on")

        self.port.send(b"exit\r")
        eventually(lambda: subprocess.run(["pgrep", "-t", "ttyS1"], capture_output=True).returncode)

    def test_sensor(self):
        self.follow("A sensor that sends bursts")
        self.port.fd = os.open(self.port.path, OPEN_FLAGS)
        watcher = self.start_block()
        eventually(lambda: self.port.ldisc() == N_RING and self.port.settings()["frame_gap_us"])
        self.send_bursts()
        self.assertEqual(re.findall(r"\d  (\w\w(?: \w\w)+)  \|", self.output_of(watcher)),
                         [burst.hex(" ") for burst in BURSTS])

        os.close(self.port.fd)
        self.reads_each_burst()

    def reads_each_burst(self):
        self.run_block()
        reader = self.start_block()
        self.await_reader(reader)
        reader.send_signal(signal.SIGSTOP)
        self.send_bursts()
        reader.send_signal(signal.SIGCONT)
        self.assertEqual(self.output_of(reader).splitlines(), [repr(burst) for burst in BURSTS])

    def test_pyserial(self):
        self.follow("Packets from pyserial")
        self.reads_each_burst()

    def test_dmx(self):
        self.follow("DMX512")
        self.run_block()
        reader = self.start_block()
        self.await_reader(reader)
        for packet in b"\0\xff\0", b"\0\0\xff\x80", b"\xcc":
            self.port.deliver(packet)
            self.port.send_break()
        self.assertEqual(self.output_of(reader), "0 [255, 0]\n0 [0, 255, 128]\n204 []\n")

    def watch_mbpoll(self):
        watcher = self.start_block(stderr=subprocess.PIPE)
        read_until(watcher.stderr.fileno(), b"watching")
        self.assertIn("4321", self.mbpoll(self.port.path, self.port.far))
        os.killpg(watcher.pid, signal.SIGINT)
        return self.output_of(watcher)

    def test_watching(self):
        self.follow("Watching a program talk to its device")
        self.assertIn(f"tx  {REQUEST.hex(' ')}", self.watch_mbpoll())
        self.watch_mbpoll()
        self.assertEqual(self.run_block().count("Read Holding Registers"), 2)

    def test_long_lines(self):
        self.follow("Long lines through a pty from Python")
        self.run_block()
        (_, script), (_, without_rule) = self.blocks
        self.assertEqual(self.run_block(), "60001\n")

        self.works("disable", "pty")
        self.blocks = [("python", script.replace("openpty()\n", f"openpty()\n{without_rule}"))]
        self.assertEqual(self.run_block(), "60001\n")

    def test_lost_data(self):
        self.follow("Finding out why a port loses data")
        line = b"x" * 4999 + b"\n"
        self.run_block()
        self.port.fd = self.opened(self.port.path)
        self.port.stty("115200 sane -echo")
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


class PacedRecipe(Following, OnPacedWire):
    port_names = {"ttyS1": "ttyW0", "ttyS2": "ttyW1"}

    def test_rs485(self):
        self.follow("An RS-485 adapter that hears itself")
        paced.reset(bus=True)
        far = self.far("9600 parenb")
        client = self.start_block()
        self.assertEqual(read_exactly(far, len(REQUEST)), REQUEST)
        os.write(far, REPLY)
        self.assertRegex(self.output_of(client), r"\[1\]:\s+4321\n")

    def test_modbus_client(self):
        self.follow("A Modbus client misses replies")
        far = self.far("4800 parenb")
        client = self.start_block()
        self.assertEqual(self.serve_modbus(far, 3, deaf_ns=8 * MS), 3)
        self.assertEqual(self.output_of(client).count("\t7\n"), 375)

    def test_modbus_server(self):
        self.follow("A Modbus server's requests run together")
        self.port = Uart(paced.NEAR, None, self.far("9600 parenb"))
        server = self.start_block(stdout=subprocess.DEVNULL)
        self.addCleanup(os.killpg, server.pid, signal.SIGKILL)
        self.output_of(server)
        eventually(lambda: "modbus_server" in self.works("show", paced.NEAR).stdout)
        before = self.port.show()["counters"]["bytes_out"]
        self.assertEqual(re.findall(r"\[(\d+)\]:\s+(\d+)", self.run_block()),
                         [("10", "11"), ("11", "22"), ("12", "33")])

        def mbpoll(words):
            return subprocess.run(["mbpoll", "-q", "-1", "-b", "9600", *words.split()],
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  text=True).stdout

        # Frames that are not for the server, or are spoilt, cost it nothing.
        for frame in b"\2\3\0\0\0\1\x84\x39", b"\1\3\0\0\0\1\x84\x0b", b"\1", bytes(300):
            frames = self.port.show()["counters"]["frames"]
            self.port.send(frame)
            eventually(lambda: self.port.show()["counters"]["frames"] > frames)
        self.assertEqual(self.port.show()["counters"]["bytes_out"], before + 8 + 11)

        values = [str(value * 257) for value in range(100)]
        self.assertIn("Written 100", mbpoll(f"-r 1 /dev/ttyW1 {' '.join(values)}"))
        self.assertIn("Written 1", mbpoll("-r 100 /dev/ttyW1 7"))
        self.assertEqual(re.findall(r"\]:\s+(\d+)", mbpoll("-r 1 -c 100 /dev/ttyW1")),
                         [*values[:99], "7"])
        self.assertIn("Illegal data address", mbpoll("-r 100 -c 2 /dev/ttyW1"))
        self.assertIn("Illegal function", mbpoll("-t 0 /dev/ttyW1"))

    def test_raspberry_pi(self):
        self.follow("Frames on a Raspberry Pi")
        os.symlink("ttyW0", "/dev/serial0")
        self.addCleanup(os.unlink, "/dev/serial0")
        self.run_block()
        fd = self.opened("/dev/serial0")
        paced.play(0, bytes(range(29)))
        self.assertEqual(read_some(fd), bytes(range(29)))

    def test_reset(self):
        self.follow("Opening the port resets the board")
        self.run_block()
        self.run_block()
        subprocess.run(["picocom", "-qX", "--nolock", paced.NEAR], check=True)
        subprocess.run(["mbpoll", "-1", "-o", "0.1", paced.NEAR], capture_output=True)
        events = paced.record()
        self.assertEqual(data_of(sent(events)), b"M105\n" * 2 + REQUEST)
        self.assertEqual(raised_lines(events), 0)

    def test_paste(self):
        self.follow("A paste into a device loses lines")
        terminal = self.pty()
        picocom = self.start_block(stdin=terminal.fd, stdout=terminal.fd)
        self.assertEqual(self.paste_into(picocom, terminal.far), PASTE)

    def test_dropped_characters(self):
        self.follow("A device drops characters")
        self.run_block()
        events = sent(paced.record())
        self.assertEqual(data_of(events), b"AT+RESET\n")
        for gap in gaps(events):
            self.assert_on_time(gap, 2 * MS)


main()
