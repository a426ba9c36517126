#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A rule lowers the 8250's FIFO trigger and an FTDI's latency timer, and puts them back."""

import os
import re
import subprocess

import paced
from ruled import RulesTest
from support import TRIGGER, read_file, write_file
from tap import main

BY_ID = "/dev/serial/by-id/usb-QEMU_USB_SERIAL-if00-port0"


def device(*words):
    return subprocess.check_output(["qemu/device", *words], text=True).strip()


class Fifo(RulesTest):
    def setUp(self):
        super().setUp()
        write_file(TRIGGER, "8")

    def test_lowered_only_where_it_matters(self):
        for settings, level in [
            ("--frame-gap 5ms", "1"), ("--frame-gap 5ms --speed 115200", "8"),
            ("--frame-gap 55ms", "1"), ("--frame-gap 56ms", "8"),
            ("--frame-gap modbus", "1"), ("--exclude", "8"), ("--low-latency", "1"),
        ]:
            self.do(f"enable ttyS1 {settings}")
            self.assertEqual(read_file(TRIGGER), level, settings)
        self.close(self.open("/dev/ttyS1"))
        self.assertEqual(read_file(TRIGGER), "1")
        self.assertIn("ttyS1: put rx_trig_bytes back to 8", self.do("disable ttyS1"))
        self.assertEqual(read_file(TRIGGER), "8")

    def test_it_stays_as_an_open_port_needs_it(self):
        for line in "disable ttyS1", "enable ttyS1", "reload /dev/null":
            self.do("enable ttyS1 --frame-gap modbus")
            port = self.open("/dev/ttyS1")
            self.assertIn("rx_trig_bytes stays at 1 while it is open", self.do(line))
            self.assertEqual(read_file(TRIGGER), "1")
            self.close(port)
            self.do(line)
            self.assertEqual(read_file(TRIGGER), "8")

    def test_reload_lowers_it_for_a_class(self):
        self.save(b"serial --low-latency\nttyS2 --exclude\nttyS3 --exclude\n")
        self.assertIn("ttyS1: lowered rx_trig_bytes from 8 to 1", self.do("reload"))
        self.assertNotIn("lowered", self.do("reload"))
        self.assertEqual(read_file(TRIGGER.replace("S1", "S2")), "8")
        self.do("reload /dev/null")
        self.assertEqual(read_file(TRIGGER), "8")

    def test_a_level_that_someone_has_set_since_stays(self):
        self.do("enable ttyS1 --low-latency")
        write_file(TRIGGER, "4")
        self.do("disable ttyS1")
        self.assertEqual(read_file(TRIGGER), "4")

    def test_a_holder_that_ends_leaves_it_low_for_a_rule(self):
        holder = self.attach(self.uart(), "--frame-gap", "5ms")
        self.do("enable ttyS1 --frame-gap 5ms")
        holder.terminate()
        self.ends(holder, 0)
        self.assertEqual(read_file(TRIGGER), "1")
        self.do("detach ttyS1")
        self.do("disable ttyS1")
        self.assertEqual(read_file(TRIGGER), "8")

    def test_check_allows_for_what_the_rule_would_lower(self):
        self.save(b"ttyS1 --frame-gap modbus\n")
        self.assertEqual(self.works("reload", "--check").stderr, "")
        self.assertEqual(read_file(TRIGGER), "8")

    def test_a_speed_beyond_the_clock_gets_a_warning(self):
        self.assertEqual(self.works("enable", "ttyS1", "--speed", "115200").stderr, "")
        self.assertRegex(self.works("enable", "ttyS1", "--speed", "250000").stderr,
                         "warning: .*ttyS1.* at most 115200 baud")


class Pl011(RulesTest):
    def test_enable_and_show_say_what_silence_it_can_tell(self):
        paced.reset()
        rule = "--raw --speed 19200 --frame-gap modbus"
        warning = r"warning: at 19200 baud /dev/ttyW0 is sure to tell only a silence of (\S+)ms, "
        self.assertRegex(self.works("enable", "serial", *rule.split()).stderr, warning)
        result = self.works("enable", "ttyW0", *rule.split())
        figure = re.search(warning, result.stderr)[1]
        self.assertIn(f"a silence of {figure}ms is sure to end a frame", result.stdout)

        closed = self.show("ttyW0")["shortest_gap_us"]
        self.open(paced.NEAR)
        self.assertEqual([closed, self.show("ttyW0")["shortest_gap_us"]],
                         [round(float(figure) * 1000)] * 2)
        shown = self.works("show", "ttyW0")
        self.assertIn(f"a silence of {figure}ms is sure to end a frame", shown.stdout)
        self.assertEqual(shown.stderr, result.stderr)


class Ftdi(RulesTest):
    def plug(self):
        """Plugs it in, and does as udev would."""
        self.name = os.path.basename(device("plug", "ftdi"))
        self.timer = f"/sys/class/tty/{self.name}/device/latency_timer"
        write_file(self.timer, "16")
        self.assertEqual(self.do(f"hotplug {self.name} {BY_ID[5:]}"), "")
        self.link(BY_ID, f"/dev/{self.name}")

    def unplug(self):
        device("unplug", "ftdi")
        self.do(f"hotplug {self.name}")

    def test_a_modbus_gap_that_it_cannot_tell_gets_a_warning(self):
        self.plug()
        self.addCleanup(self.unplug)
        result = self.works("enable", BY_ID, "--frame-gap", "modbus", "--speed", "115200")
        self.assertRegex(result.stderr, "warning: .* sure to tell only .* not 1.75ms")
        self.open(BY_ID)
        write_file(self.timer, "16")
        self.assertRegex(self.works("set", BY_ID, "--frame-gap", "modbus").stderr,
                         "up to 16ms.*echo 1 >.*latency_timer")
        self.do(f"disable {BY_ID}")

    def test_a_rule_follows_the_adapter_to_a_new_name(self):
        self.do(f"enable {BY_ID} --frame-gap 5ms --runtime")
        self.plug()
        self.addCleanup(self.unplug)
        first = self.name
        self.assertEqual(read_file(self.timer), "1")
        # A port that is still open keeps its name from the next adapter.
        self.assertEqual(self.open(BY_ID).settings()["frame_gap_us"], 5000)
        self.unplug()
        os.unlink(BY_ID)
        self.plug()
        self.assertNotEqual(self.name, first)
        self.assertEqual(read_file(self.timer), "1")
        port = self.open(BY_ID)
        self.assertEqual(port.settings()["frame_gap_us"], 5000)
        self.close(port)

        self.do(f"enable {BY_ID} --frame-gap 18ms")
        self.assertEqual(read_file(self.timer), "16")
        self.do(f"enable {BY_ID} --frame-gap 17ms")
        self.assertEqual(read_file(self.timer), "1")
        self.do(f"enable {BY_ID} --low-latency")
        self.assertEqual(read_file(self.timer), "1")
        self.do(f"disable {BY_ID}")
        self.assertEqual((read_file(self.timer), os.listdir("/run/n-ring")), ("16", ["lock"]))


main()
