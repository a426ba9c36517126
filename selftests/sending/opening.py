#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What a device sees of an open under a rule: the modem lines, the format and flow control."""

import fcntl
import os
import subprocess
import termios
import time

import serial

import paced
from devices import (DTR, RTS, OnPacedWire, change_lines, data_of, number, raised_lines, sent,
                     stty)
from support import OPEN_FLAGS, TIOCVHANGUP, eventually
from tap import main
from wires import read_exactly

BLOCKING = os.O_RDWR | os.O_NOCTTY
TTYS1_MODEM_CONTROL = 0x2f8 + 4


def ttys1_lines():
    """From the chip's own register."""
    with open("/dev/port", "rb", buffering=0) as ports:
        register = os.pread(ports.fileno(), 1, TTYS1_MODEM_CONTROL)[0]
    return (DTR if register & 1 else 0) | (RTS if register & 2 else 0)


class Lines(OnPacedWire):
    def quiet(self, *settings, **options):
        return self.near("--no-dtr-rts", *settings, **options)

    def test_without_the_setting_an_open_raises_both(self):
        self.near()
        self.assertEqual(raised_lines(), DTR | RTS)

    def test_no_open_raises_either(self):
        self.quiet(flags=BLOCKING)
        for flags in BLOCKING, OPEN_FLAGS:
            os.close(os.open(paced.NEAR, flags))
        self.assertEqual(raised_lines(), 0)

    def test_nor_does_one_after_a_hangup(self):
        fcntl.ioctl(self.quiet(), TIOCVHANGUP)
        self.opened(paced.NEAR)
        self.assertEqual(raised_lines(), 0)

    def test_data_flows_and_tcsetattr_raises_nothing(self):
        fd, far = self.quiet(), self.far("19200")
        self.assertEqual(termios.tcgetattr(fd)[5], termios.B9600)
        stty(fd, "19200 hupcl")
        os.write(fd, b"ping")
        os.write(far, b"pong")
        self.assertEqual((read_exactly(far, 4), read_exactly(fd, 4)), (b"ping", b"pong"))
        self.assertEqual(raised_lines(), 0)

    def test_a_program_can_raise_them_and_the_last_close_drops_them(self):
        self.rule("ttyW0", "--no-dtr-rts")
        fd = os.open(paced.NEAR, OPEN_FLAGS)
        stty(fd, "hupcl")
        change_lines(fd, termios.TIOCMBIS, DTR)
        os.close(os.open(paced.NEAR, OPEN_FLAGS))
        change_lines(fd, termios.TIOCMSET, RTS)
        os.close(fd)
        self.assertEqual([event.value for event in paced.record()], [DTR, RTS, 0])

    def test_crtscts_has_rts_for_as_long_as_it_is_set(self):
        fd = self.quiet("--flow", "rtscts", "--ring-size", "4k", speed=115200)
        self.assertEqual(raised_lines(), RTS)
        paced.play(0, bytes(4096))
        eventually(lambda: not number(fd, termios.TIOCMGET) & RTS)
        read_exactly(fd, 4096)
        for words, lines in ("crtscts", RTS), ("-crtscts", 0), ("crtscts", RTS):
            stty(fd, words)
            self.assertEqual(number(fd, termios.TIOCMGET) & (DTR | RTS), lines)
        self.assertEqual(raised_lines(), RTS)

    def test_the_port_is_itself_again_without_the_rule(self):
        self.works("enable", "ttyW0", "--runtime", "--no-dtr-rts")
        os.close(os.open(paced.NEAR, OPEN_FLAGS))
        self.works("disable", "ttyW0", "--runtime")
        self.opened(paced.NEAR)
        self.assertEqual(raised_lines(), DTR | RTS)

    def test_pyserial_raises_them_itself_unless_told_not_to(self):
        self.rule("ttyW0", "--no-dtr-rts")
        port = serial.Serial()
        port.port, port.dtr, port.rts = paced.NEAR, False, False
        port.open()
        port.close()
        self.assertEqual(raised_lines(), 0)
        serial.Serial(paced.NEAR).close()
        self.assertEqual(raised_lines(), DTR | RTS)

    def test_an_8250(self):
        os.close(self.opened_ttys1(DTR | RTS))
        self.rule("ttyS1", "--no-dtr-rts")
        for fd in self.opened_ttys1(0), self.opened_ttys1(0, BLOCKING):
            self.addCleanup(os.close, fd)
        change_lines(fd, termios.TIOCMBIS, DTR)
        self.assertEqual(ttys1_lines(), DTR)

    def opened_ttys1(self, lines, flags=OPEN_FLAGS):
        fd = os.open("/dev/ttyS1", flags)
        self.assertEqual(ttys1_lines(), lines)
        stty(fd, "19200 hupcl clocal -crtscts")
        self.assertEqual(ttys1_lines(), lines)
        return fd


class Line(OnPacedWire):
    def first_open(self, *settings):
        self.works("enable", "ttyW0", "--runtime", "--raw", "--speed", "9600", *settings)
        try:
            return os.open(paced.NEAR, OPEN_FLAGS)
        finally:
            self.works("disable", "ttyW0", "--runtime")

    def test_the_first_byte_has_the_format(self):
        mask = termios.CSIZE | termios.PARENB | termios.PARODD | termios.CSTOPB
        for name, bits in (("8E1", termios.CS8 | termios.PARENB),
                           ("7O2", termios.CS7 | termios.PARENB | termios.PARODD | termios.CSTOPB),
                           ("8N1", termios.CS8)):
            fd = self.first_open("--format", name)
            os.write(fd, b"a")
            os.close(fd)
            self.assertEqual([event.cflag & mask for event in sent(paced.record())], [bits], name)

    def test_the_modbus_gap_follows_it(self):
        self.near("--format", "8E1", "--frame-gap", "modbus")
        self.assertRegex(self.works("show", "ttyW0", "--json").stdout, r'"frame_gap_us": *4011\b')

    def test_each_flow_control_replaces_the_last(self):
        soft = termios.IXON | termios.IXOFF
        for name, flags in (("rtscts", (0, termios.CRTSCTS)), ("xonxoff", (soft, 0)),
                            ("rtscts", (0, termios.CRTSCTS)), ("none", (0, 0))):
            fd = self.first_open("--flow", name)
            iflag, _, cflag, *_ = termios.tcgetattr(fd)
            os.close(fd)
            self.assertEqual((iflag & soft, cflag & termios.CRTSCTS), flags, name)

    def test_the_first_byte_waits_for_cts(self):
        os.close(self.first_open("--flow", "none"))
        fd = self.near("--flow", "rtscts")
        os.write(fd, b"a")
        time.sleep(0.1)
        self.assertEqual(sent(paced.record()), [])
        self.opened(paced.FAR)
        self.assertEqual(data_of(self.drained(fd)), b"a")


class KernelUsers(OnPacedWire):
    def speed_of_screen_reader(self, target):
        fd = os.open(paced.NEAR, OPEN_FLAGS)
        stty(fd, "9600")
        os.close(fd)
        self.far("9600")
        self.rule(target, "--speed", "115200")
        root = os.path.join(os.environ["N_RING_KERNEL_DIR"], "root")
        modprobe = ["/sbin/modprobe", "-d", root, "-C", "/dev/null"]
        subprocess.run([*modprobe, "speakup_dummy", "dev=ttyW0"], check=True)
        self.addCleanup(subprocess.run, [*modprobe, "-r", "speakup_dummy"], check=True)
        events = []
        eventually(lambda: events.extend(sent(paced.record())) or events)
        return events[0].baud

    def test_a_class_rule_leaves_speakup_alone(self):
        self.assertEqual(self.speed_of_screen_reader("serial"), 9600)

    def test_a_rule_that_names_its_port_does_not(self):
        self.assertEqual(self.speed_of_screen_reader("ttyW0"), 115200)


main()
