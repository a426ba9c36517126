#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What ringctl watch shows of ptys and UARTs, and that their programs do not notice."""

import fcntl
import os
import random
import re
import signal
import termios
import threading
import time

import serial

from support import WAIT_MAX, TIOCVHANGUP, eventually, read_file, read_until
from tap import main
from watchers import Watching, data, digest, named
from wires import REPLY, REQUEST, Wired, change_termios, count_from_now, read_exactly, read_some


class Showing(Watching, Wired):
    def carry(self, port, sent):
        sender = threading.Thread(target=port.send, args=(sent,))
        sender.start()
        self.assertEqual(read_exactly(port.fd, len(sent)), sent)
        sender.join()

    def test_mbpoll_from_before_the_open_until_after_the_close(self):
        self.rule("ttyS1")
        far, before = self.far_uart(), time.time()
        structured = self.watch("ttyS1", "--json")
        plain = self.watch("/dev/ttyS1")
        self.assertNotRegex(read_file("/proc/tty/driver/serial"), r"(?m)^1: .*DTR")
        for _ in range(2):
            self.assertIn("4321", self.mbpoll("/dev/ttyS1", far))

        events = self.events(structured, stop=signal.SIGTERM)
        self.assertEqual([each for each in digest(events) if "flush" not in each
                          and each != "format"],
                         ["open", ("tx", REQUEST), ("rx", REPLY), "close"] * 2)
        self.assertIn((19200, "8N1"), [(event["speed"], event["format"])
                                       for event in named(events, "format")])
        times = [before, *(event["time"] for event in events), time.time()]
        self.assertEqual(times, sorted(times))

        text = self.output(plain)
        self.assertRegex(text, r"(?m)^[0-9:]{8}\.\d{6} tx  01 03 00 00 00 01 84 0a  \|\.{8}\|$")
        self.assertRegex(text, r"(?m)^[0-9:]{8}\.\d{6} --  format: 19200 8N1$")

    def test_text_is_joined_into_lines(self):
        port = self.raw_pty()
        watcher = self.watch(port.path, "--text")
        watcher.send_signal(signal.SIGSTOP)
        os.write(port.fd, b"AT\r")
        for piece in b"O", b"K\r", b"\n$GP\\\x1b\x9b", b"GGA\n> ":
            port.deliver(piece)
        watcher.send_signal(signal.SIGCONT)
        # A prompt shows although its line never ends.
        lines = read_until(watcher.stdout.fileno(), b"> \n").decode().splitlines()
        self.assertEqual([line.split(" ", 1)[1] for line in lines],
                         [r"tx  AT\r", r"rx  OK\r\n", r"rx  $GP\\\x1b\x9bGGA\n", "rx  > "])

    def test_withheld_input_says_how_to_see_it(self):
        port = self.raw_pty()
        change_termios(port.fd, lflag=termios.ICANON)
        watcher = self.watch(port.path)
        port.deliver(b"$GPGGA\n")
        self.assertRegex(self.output(watcher), "input withheld: .*--raw")

    def test_another_discipline_that_takes_the_port_is_named(self):
        port = self.raw_uart()
        plain, structured = self.watch("ttyS1"), self.watch("ttyS1", "--json")
        port.set_ldisc(27)
        self.addCleanup(port.set_ldisc, 0)
        self.assertRegex(self.output(plain), r"close\n.* another discipline, n_null \(27\)\n")
        self.assertEqual([(event["ldisc"], event["ldisc_name"])
                          for event in named(self.events(structured), "taken")], [(27, "n_null")])
        self.rule("ttyS1")
        self.said(self.start("watch", "ttyS1"), "another discipline, n_null (27)")

    def test_pyserial_and_all_that_it_does_to_a_uart(self):
        port = self.raw_uart("--frame-break", "on")
        with serial.Serial(port.path, 115200, timeout=WAIT_MAX, xonxoff=True) as meter:
            watcher = self.watch("ttyS1", "--json")
            count = count_from_now(port.fd)
            meter.write(b"ask")
            self.assertEqual(read_exactly(port.far, 3), b"ask")
            port.deliver(b"answer")
            port.send_break()
            self.assertEqual(meter.read(6), b"answer")
            port.deliver(b"\x13")
            port.deliver(b"\x11")
            eventually(lambda: count("bytes_in") == 9)
            meter.reset_input_buffer()
            meter.reset_output_buffer()
            meter.baudrate, meter.bytesize, meter.parity, meter.stopbits = 1200, 7, "O", 2
            fcntl.ioctl(port.fd, TIOCVHANGUP)
        events = self.events(watcher)
        self.assertEqual(data(events), [("tx", b"ask"), ("rx", b"answer\x13\x11")])
        self.assertCountEqual([event["event"] for event in events if "event" in event][:10],
                              ["break", "frame_end", "stop", "start", "flush_input",
                               "flush_output", *["format"] * 4])
        self.assertEqual(named(events, "frame_end")[0]["count"], 6)
        self.assertEqual([(event["speed"], event["format"]) for event in named(events, "format")],
                         [(1200, "8N1"), (1200, "7N1"), (1200, "7O1"), (1200, "7O2")])
        self.assertEqual(len(named(events, "hangup")), 1)

    def test_own_echo_collisions_and_tcflow(self):
        port = self.raw_pty("--own-echo", "drop")
        watcher = self.watch(port.path, "--json")
        os.write(port.fd, b"ping")
        port.send(b"piXg")
        self.assertEqual(read_exactly(port.fd, 2), b"Xg")
        termios.tcflow(port.fd, termios.TCOOFF)
        termios.tcflow(port.fd, termios.TCOON)
        events = self.events(watcher)
        self.assertEqual(data(events), [("tx", b"ping"), ("rx", b"piXg")])
        self.assertEqual([(event["event"], event.get("count")) for event in events
                          if "event" in event],
                         [("own_echo", 2), ("collision", None), ("stop", None), ("start", None)])

    def test_bytes_are_the_drivers_and_not_the_programs(self):
        self.rule("pty")
        far, fd = os.openpty()
        self.addCleanup(os.close, far)
        self.addCleanup(os.close, fd)
        number = os.path.basename(os.ttyname(fd))
        slave, master = (self.watch(end + number, "--json") for end in ("pts/", "ptm"))
        os.write(far, b"ab\x7f\r")
        self.assertEqual(read_some(fd), b"a\n")
        os.write(fd, b"ok\n")
        shown = read_until(far, b"ok\r\n")
        self.assertEqual(data(self.events(slave)), [("rx", b"ab\x7f\r"), ("tx", shown)])
        self.assertEqual(data(self.events(master)), [("tx", b"ab\x7f\r"), ("rx", shown)])

    def test_each_byte_once_behind_a_backlog_and_none_of_another_port(self):
        port, other = self.raw_uart("--ring-size", "4k"), self.raw_pty()
        watcher = self.watch(port.path, "--json")
        sent = random.Random(1).randbytes(4500)
        change_termios(port.fd, iflag=termios.IXOFF)
        port.deliver(sent)
        self.carry(other, b"elsewhere")
        self.assertEqual(read_exactly(port.fd, len(sent)), sent)
        events = self.events(watcher)
        self.assertEqual(data(events), [("rx", sent)])
        self.assertTrue(named(events, "throttle") and named(events, "unthrottle"))

    def test_watcher_that_falls_behind_is_told_and_holds_nobody_up(self):
        port, writes = self.raw_pty(), 1500
        stalled = self.watch(port.path, "--json")
        with open("/tmp/quick.json", "w+") as file:
            quick = self.watch(port.path, "--json", stdout=file)
            stalled.send_signal(signal.SIGSTOP)
            for count in range(1, writes + 1):
                self.assertEqual(os.write(port.fd, bytes(1000)), 1000)
                read_exactly(port.far, 1000)
                if count % 500 == 0:
                    eventually(lambda: os.path.getsize(file.name) > count * 2000)
            self.output(quick)
            self.assertEqual(read_file(file.name).count('"dir":"tx"'), writes)

        # Its pipe is full when the signal comes, and still nothing is left unwritten.
        stalled.send_signal(signal.SIGCONT)
        eventually(lambda: read_file(f"/proc/{stalled.pid}/syscall").startswith("1 "))
        *kept, loss = self.events(stalled)
        self.assertEqual((loss["event"], loss["count"]), ("lost", writes - len(kept)))
        self.assertEqual(data(kept), [("tx", bytes(1000 * len(kept)))])

    def shown_on_a_terminal(self, **environment):
        port, screen = self.raw_pty(), self.pty()
        watcher = self.watch(port.path, stdout=screen.fd, env=environment)
        self.carry(port, bytes(range(256)))
        self.output(watcher)
        os.write(screen.fd, b"<end>")
        return read_until(screen.far, b"<end>")

    def test_colour_and_no_raw_bytes_on_a_terminal(self):
        coloured = self.shown_on_a_terminal(TERM="xterm")
        self.assertRegex(coloured, rb"\x1b\[32m rx  00 01 02")
        plain = self.shown_on_a_terminal(TERM="xterm", NO_COLOR="1")
        for text in plain, re.sub(rb"\x1b\[\d*m", b"", coloured):
            self.assertRegex(text, rb"\A[ -~\r\n]*\Z")
            self.assertEqual(bytes.fromhex(b"".join(re.findall(rb"(?m)^.{20}([0-9a-f ]+)\|",
                                                               text)).decode()), bytes(range(256)))

    def test_ends_when_its_reader_does_and_fails_on_a_full_disk(self):
        port = self.raw_pty()
        watcher = self.watch(port.path)
        watcher.stdout.close()
        with open("/dev/full", "w") as full:
            starved = self.watch(port.path, stdout=full)
        self.carry(port, b"x")
        self.assertEqual(self.ends(watcher, 0), "")
        self.assertRegex(self.ends(starved, 1), r"\Aringctl: cannot write.*No space.*\n\Z")

    def test_capture_is_flushed_as_it_goes(self):
        port = self.raw_pty()
        watcher = self.watch(port.path, "--pcap", "-")
        pipe = watcher.stdout.fileno()
        self.assertEqual(read_exactly(pipe, 24)[20:], (250).to_bytes(4, "little"))
        self.carry(port, REPLY)
        self.assertEqual(read_exactly(pipe, 28 + len(REPLY))[28:], REPLY)


main()
