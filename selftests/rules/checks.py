#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What loads but cannot work gets a warning that says why, from every command alike."""

import subprocess

from ruled import RulesTest, contents
from support import N_RING
from tap import main

NAME = "usb-Maker_Meter_1-if00-port0"
BY_ID = f"/dev/serial/by-id/{NAME}"


class Checks(RulesTest):
    def warnings(self, line):
        """Those of enable, which reload must give too."""
        said = self.works("enable", *line.split()).stderr
        self.assertEqual(self.works("reload").stderr, said)
        self.save(b"")
        self.do("reload")
        return said


class Names(Checks):
    def test_a_near_miss_gets_the_right_name(self):
        self.link(BY_ID, "/dev/ttyS1")
        for typed, meant in {
            "ttys1": "ttyS1", "ttySl": "ttyS1", "ttyusb0": "ttyUSB0", "ttyUSB": "ttyUSB0",
            f"{BY_ID}\u200b": BY_ID, BY_ID.lower(): BY_ID, BY_ID.removesuffix("-port0"): BY_ID,
            "/dev/serial/by-id/usb-x\u200b": "/dev/serial/by-id/usb-x",
        }.items():
            shown = typed.replace("\u200b", "<U+200B>")
            self.assertEqual(self.warnings(typed), f"ringctl: warning: there is no '{shown}', "
                             f"so its rule does nothing; did you mean {meant}?\n")

    def test_what_is_only_unplugged_gets_none(self):
        self.link(BY_ID, "/dev/ttyS1")
        self.save(f"ttyUSB1\nttyS10\n/dev/gps\n{BY_ID.replace('_1', '_2')}\n".encode())
        self.assertEqual(self.works("reload").stderr, "")

    def test_a_bare_by_id_name_resolves(self):
        self.do(f"enable {NAME} --ring-size 8k")
        self.assertIn(f"\n{BY_ID} ".encode(), contents(self.file))
        self.link(BY_ID, "/dev/ttyS1")
        self.save(f"{NAME} --ring-size 4k\n".encode())
        self.do("reload")
        self.assertEqual(self.open("/dev/ttyS1").settings()["ring_size"], 4096)
        self.assertEqual(self.show(NAME)["device"], BY_ID)
        self.do(f"disable {NAME}")
        self.assertEqual(contents(self.file), b"")

    def test_a_file_with_both_spellings_still_loads(self):
        for lines in [NAME, f"{BY_ID} --raw"], [f"{BY_ID} --raw", NAME]:
            self.save("\n".join(lines).encode())
            self.assertIn("without the directory, which is ignored", self.works("reload").stderr)
            self.assertEqual([rule["raw"] for rule in self.listing()["rules"]], [True])


class Settings(Checks):
    def test_every_command_gives_the_same(self):
        for settings, why in {
            "--datagram on": "--datagram does nothing for .*ttyS1 without frames",
            "--rx-batch 16": "--rx-batch does nothing for .*ttyS1",
            "--frame-gap 100us": "one character takes 1.042ms|ttyS1 is sure to tell only",
        }.items():
            self.assertRegex(self.warnings(f"ttyS1 --speed 9600 {settings}"), why)
            port = self.uart("9600 raw")
            holder = self.attach(port, *settings.split())
            holder.terminate()
            self.assertRegex(self.ends(holder, 0), why)
            port.set_ldisc(N_RING)
            self.assertRegex(self.works("set", "ttyS1", *settings.split()).stderr, why)
            self.assertRegex(self.works("show", "ttyS1").stderr, why)
            self.doCleanups()
            self.setUp()

    def test_a_device_need_not_be_there(self):
        self.assertIn("one character takes",
                      self.warnings("ttyUSB7 --speed 9600 --frame-gap 100us"))
        self.assertIn("--datagram does nothing", self.warnings("serial --datagram on"))

    def test_low_latency_with_nothing_to_lower(self):
        why = "--low-latency does nothing for ttyACM0"
        self.assertIn(why, self.warnings("ttyACM0 --low-latency"))
        subprocess.run(["qemu/device", "plug", "acm"], check=True, stdout=subprocess.DEVNULL)
        self.addCleanup(subprocess.run, ["qemu/device", "unplug", "acm"], check=True)
        self.link(BY_ID, "/dev/ttyACM0")
        self.assertIn(why, self.warnings(f"{BY_ID} --low-latency"))

    def test_the_kernels_console(self):
        self.assertIn("ttyS3 is the kernel's console", self.warnings("ttyS3 --raw"))

    def test_what_a_class_gives_only_to_serial_ports(self):
        self.assertEqual(self.warnings("all --own-echo drop"),
                         "ringctl: through the class all, --own-echo reaches only serial ports\n")
        for option in "--turnaround", "--output-delay", "--output-line-delay":
            self.assertRegex(self.warnings(f"pty {option} 1ms"),
                             f"warning: .*{option} reaches only serial ports.*ringctl set")
        self.assertIn("only a serial port receives breaks", self.warnings("pty --frame-break on"))

    def test_what_works_gets_none(self):
        self.save(b"ttyS1 --speed 9600 --raw --low-latency --frame-gap 50ms --datagram on\n"
                  b"ttyS2 --frame-break on --datagram on\nserial --own-echo drop\n"
                  b"ttyUSB7 --frame-gap 500us --low-latency\n")
        self.assertEqual(self.works("reload").stderr, "")


main()
