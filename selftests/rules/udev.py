#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Our udev rules under the real udev, beside an admin's own."""

import glob
import os
import subprocess

from ruled import RulesTest
from support import WAIT_MAX, RINGCTL, eventually, read_file, write_file
from tap import main

RULES = "/lib/udev/rules.d"
# The last one also plays a driver whose timer comes, at its default, after the tty's event.
THEIRS = [
    ("99-usb-serial.rules", 'SYMLINK+="meter"'),
    ("zzz-gps.rules", 'SYMLINK+="gps"'),
    ("zzz-timer.rules", 'ACTION=="add", RUN+="/bin/sh -c \'until '
                        'echo 16 >/sys%p/device/latency_timer; do :; done\'"'),
]


def run(*words):
    return subprocess.check_output(words, text=True, timeout=5 * WAIT_MAX).strip()


class Udev(RulesTest):
    def devices(self):
        return {rule["target"]: rule["device"] for rule in self.listing()["rules"]}

    def start_udev(self):
        for directory in RULES, "/etc/udev/rules.d":
            self.mount("-t", "tmpfs", "none", directory)
        for path in glob.glob("udev/*.rules"):
            write_file(f"{RULES}/{os.path.basename(path)}",
                       read_file(path).replace("/usr/bin/ringctl", RINGCTL) + "\n")
        for name, actions in THEIRS:
            write_file(f"/etc/udev/rules.d/{name}",
                       f'SUBSYSTEM=="tty", KERNEL=="ttyUSB*", {actions}\n')
        self.spawn(["/lib/systemd/systemd-udevd"], stderr=subprocess.DEVNULL)
        self.addCleanup(run, "udevadm", "control", "--exit")
        eventually(lambda: not subprocess.run(["udevadm", "control", "--ping"],
                                              stderr=subprocess.DEVNULL).returncode)

    def test_what_comes_after_our_file_is_followed(self):
        self.start_udev()
        for target in "/dev/meter", "/dev/gps", "serial":
            self.do(f"enable {target} --low-latency")
        path = run("qemu/device", "plug", "ftdi")
        self.addCleanup(run, "qemu/device", "unplug", "ftdi")
        run("udevadm", "settle")
        self.assertEqual(self.devices(), {"/dev/meter": path, "/dev/gps": path, "serial": None})
        self.assertEqual(read_file(f"/sys/class/tty/{path[5:]}/device/latency_timer"), "1")

        run("udevadm", "trigger", "--settle", "--action=change", path)
        self.assertEqual(self.devices(), {"/dev/meter": path, "/dev/gps": path, "serial": None})
        self.assertEqual(self.open("/dev/meter").show()["state"], "rule")


main()
