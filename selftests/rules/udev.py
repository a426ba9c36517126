#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Our udev rules under the real udev, beside an admin's own."""

import glob
import os
import subprocess

from ruled import RulesTest
from support import PATIENCE, RINGCTL, eventually, read_file, write_file
from tap import main

RULES = "/lib/udev/rules.d"


def run(*words):
    return subprocess.check_output(words, text=True, timeout=5 * PATIENCE).strip()


class Udev(RulesTest):
    def start_udev(self, their_file, their_rule):
        for directory in RULES, "/etc/udev/rules.d":
            self.mount("-t", "tmpfs", "none", directory)
        for path in glob.glob("udev/*.rules"):
            write_file(f"{RULES}/{os.path.basename(path)}",
                       read_file(path).replace("/usr/bin/ringctl", RINGCTL) + "\n")
        write_file(f"/etc/udev/rules.d/{their_file}", their_rule + "\n")
        self.spawn(["/lib/systemd/systemd-udevd"], stderr=subprocess.DEVNULL)
        self.addCleanup(run, "udevadm", "control", "--exit")
        eventually(lambda: not subprocess.run(["udevadm", "control", "--ping"],
                                              stderr=subprocess.DEVNULL).returncode)

    def plug(self):
        path = run("qemu/device", "plug", "ftdi")
        run("udevadm", "settle")
        return path

    def unplug(self):
        run("qemu/device", "unplug", "ftdi")
        run("udevadm", "settle")

    def check_link_from(self, their_file):
        self.start_udev(their_file, 'SUBSYSTEM=="tty", KERNEL=="ttyUSB*", SYMLINK+="meter"')
        self.do("enable /dev/meter --raw")
        path = self.plug()
        self.addCleanup(self.unplug)
        self.assertEqual(self.open("/dev/meter").show()["state"], "rule")
        run("udevadm", "trigger", "--settle", "--action=change", path)
        self.assertEqual(self.listing()["rules"][0]["device"], path)

    def test_a_link_from_a_file_with_a_usual_name(self):
        self.check_link_from("99-usb-serial.rules")

    def test_a_link_from_a_file_that_sorts_last(self):
        self.check_link_from("zzz.rules")

    def test_a_latency_timer_that_comes_after_its_tty(self):
        # The timer gets its default once the tty's own event has been dealt with.
        self.start_udev("zzz.rules", 'SUBSYSTEM=="tty", KERNEL=="ttyUSB*", ACTION=="add", '
                        'RUN+="/bin/sh -c \'until echo 16 >/sys%p/device/latency_timer; '
                        'do :; done\'"')
        self.do("enable serial --low-latency")
        name = os.path.basename(self.plug())
        self.addCleanup(self.unplug)
        self.assertEqual(read_file(f"/sys/class/tty/{name}/device/latency_timer"), "1")


main()
