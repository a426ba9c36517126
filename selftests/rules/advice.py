#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Where a message advises a rule, making that rule works."""

import os
import re

from ruled import RulesTest
from support import read_until, ringctl
from tap import main

N_NULL = 27
BY_ID = "/dev/serial/by-id/usb-meter"


class Advice(RulesTest):
    def follow(self, message):
        target = re.search(r"ringctl enable ([^\s,]+)", message)[1]
        self.do(f"enable {target}")
        return target

    def is_put_on_n_ring_as_advised(self, name, target, **options):
        for command in "show", "watch":
            refusal = ringctl(command, name, **options)
            self.assertEqual(refusal.returncode, 5, refusal.stderr)
            self.assertRegex(refusal.stderr, rf"ringctl enable {target}$")
        self.follow(refusal.stderr)
        self.assertEqual(self.show("ttyS1")["rule"]["target"], target)

    def test_for_a_link_outside_dev(self):
        self.link(f"{self.directory}/meter", "/dev/ttyS1")
        self.is_put_on_n_ring_as_advised(f"{self.directory}/meter", "ttyS1")

    def test_for_a_relative_name(self):
        self.link(f"{self.directory}/meter", "/dev/ttyS1")
        self.is_put_on_n_ring_as_advised("./meter", "ttyS1", cwd=self.directory)

    def test_for_a_port_that_is_excluded_under_another_name(self):
        self.link(BY_ID, "/dev/ttyS1")
        self.do("enable serial")
        self.do(f"enable {BY_ID} --exclude")
        self.is_put_on_n_ring_as_advised("ttyS1", BY_ID)

    def test_from_the_holder_of_a_pty(self):
        port = self.pty()
        holder = self.attach(port)
        port.set_ldisc(N_NULL)
        self.assertEqual(self.follow(self.ends(holder, 0)), "pty")

    def test_for_detaching_a_closed_port(self):
        self.refuses(5, "closed, so there is nothing to detach; it will open on n_tty$",
                     "detach ttyS1")
        self.do("enable serial")
        refusal = ringctl("detach", "ttyS1")
        self.assertEqual(refusal.returncode, 5)
        self.do(refusal.stderr.split("as root: ringctl ")[1])
        self.open("/dev/ttyS1")
        self.refuses(5, "not attached to n_ring but to n_tty", "show ttyS1")

    def test_for_an_absent_device_that_has_a_rule(self):
        for name in "ttyUSB7", BY_ID:
            self.refuses(4, "does not exist; check the name", f"show {name}")
            self.do(f"enable {name}")
            self.refuses(4, "is not there now; its rule waits", f"show {name}")

    def test_for_frames_on_a_port_that_starts_canonical(self):
        port = self.open("/dev/ttyS1")
        port.stty("sane clocal")
        self.close(port)
        said = self.do("enable ttyS1 --frame-gap 50ms")
        self.assertRegex(said, "(?s)add --raw.*libmodbus.*--turnaround")
        self.assertNotIn("add --raw", self.do("enable ttyS1 --frame-gap 50ms --raw"))
        far, port = self.far_end(), self.open("/dev/ttyS1")
        os.write(far, b"burst")
        self.assertEqual(read_until(port.fd, b"burst"), b"burst")

    def test_watch_takes_no_class(self):
        self.do("enable serial")
        for name in "pty", "serial", "all":
            self.refuses(2, "one terminal.*ringctl list", f"watch {name}")


main()
