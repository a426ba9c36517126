#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""In the guest, booted with the rules and units that upgrade_unit.sh left."""

import fcntl
import glob
import json
import os
import struct
import unittest

import terminals
from support import OPEN_FLAGS, eventually, read_file, write_file
from tap import main
from terminals import output_of

GET_SETTINGS = 0x8040BD00


def shown(device):
    return json.loads(output_of(f"ringctl show {device} --json"))


def began(unit, event):
    return int(output_of(f"systemctl show -P {event}TimestampMonotonic {unit}"))


class Adapter:
    def __init__(self, serial):
        eventually(lambda: glob.glob(f"/dev/serial/by-id/*{serial}*"))
        self.link, = glob.glob(f"/dev/serial/by-id/*{serial}*")
        self.usb = os.path.realpath(f"/sys/class/tty/{self.name()}/device/../..")

    def name(self):
        return os.path.basename(os.path.realpath(self.link))

    def latency(self):
        return int(read_file(f"/sys/class/tty/{self.name()}/device/latency_timer"))

    def unplug(self):
        write_file(f"{self.usb}/authorized", "0")
        eventually(lambda: not os.path.lexists(self.link))

    def plug(self):
        write_file(f"{self.usb}/authorized", "1")
        eventually(lambda: os.path.exists(self.link))

    def frame_gap(self):
        """What a program finds that opens it now."""
        fd = os.open(self.link, OPEN_FLAGS)
        try:
            return struct.unpack("16I", fcntl.ioctl(fd, GET_SETTINGS, bytes(64)))[3]
        finally:
            os.close(fd)


class Boot(unittest.TestCase):
    def test_rules_come_first(self):
        applied = began("n-ring-rules", "ActiveEnter")
        self.assertGreater(applied, 0)
        for unit in "systemd-udev-trigger", "getty@tty1", "serial-getty@ttyS4", "ssh":
            self.assertLess(applied, began(unit, "InactiveExit"), unit)

    def test_unit_from_before_the_upgrade(self):
        eventually(lambda: output_of("systemctl show -P ActiveState n-ring@ttyS1") == "active\n")
        self.assertEqual(shown("ttyS1")["settings"]["ring_size"], 1 << 20)
        self.assertRegex(output_of("stty -F /dev/ttyS1"), "(?s)19200.*erase = #")


class Logins(unittest.TestCase):
    def works_and_is_audited(self, terminal):
        terminals.log_in(terminal)
        self.assertEqual(shown(terminal.path)["ldisc"], 0)
        terminals.make_a_file(terminal)
        terminal.type("stty -echo; read x; stty echo\n")
        eventually(lambda: "-echo " in output_of(f"stty -a -F {terminal.path}"))
        terminal.type("password\n")
        eventually(lambda: "-echo " not in output_of(f"stty -a -F {terminal.path}"))
        terminals.log_out(terminal)

        edited = f'"touch /tmp/typed-{os.getpid()}-{terminal.path[-1]}",<nl>'
        report = "aureport --input-logs --tty"
        eventually(lambda: edited in output_of(report))
        self.assertNotIn("password", output_of(report))
        self.assertIn(edited.split('"')[1].encode().hex().upper(),
                      output_of("ausearch --input-logs -m TTY -ul tester"))

    def test_virtual_console(self):
        self.works_and_is_audited(terminals.VirtualConsole())

    def test_serial_getty(self):
        self.works_and_is_audited(terminals.SerialLine())


class LongLines(unittest.TestCase):
    def test_pexpect(self):
        self.assertEqual(terminals.delivered_by_pexpect(), 6000)

    def test_tmux(self):
        self.assertEqual(terminals.delivered_by_tmux(), 6000)

    def test_ssh(self):
        self.assertEqual(terminals.delivered_by_ssh(), 6000)


class ById(unittest.TestCase):
    def assert_unit_has_its_conf(self, adapter):
        unit = "n-ring@" + output_of(f"systemd-escape {adapter.link.removeprefix('/dev/')}").strip()
        eventually(lambda: output_of(f"systemctl show -P ActiveState '{unit}'") == "active\n")
        self.assertEqual(shown(adapter.link)["settings"]["ring_size"], 256 << 10)

    def test_rule_and_unit_follow_their_adapters(self):
        ruled, held = Adapter("A1"), Adapter("B2")
        self.assertEqual((ruled.frame_gap(), ruled.latency()), (5000, 1))
        self.assert_unit_has_its_conf(held)

        # Whichever is plugged in first becomes ttyUSB0, so they change names.
        order = sorted([ruled, held], key=Adapter.name, reverse=True)
        old_name = ruled.name()
        ruled.unplug()
        held.unplug()
        eventually(lambda: not output_of("pgrep -f 'ringctl [a]ttach /dev/serial' || true"))
        for adapter in order:
            adapter.plug()
            self.assertEqual((adapter.frame_gap(), adapter.latency()),
                             (5000, 1) if adapter is ruled else (0, 16))
        self.assertEqual(held.name(), old_name)
        self.assert_unit_has_its_conf(held)


main()
