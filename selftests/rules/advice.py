#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Where a message advises a rule, making that rule works."""

import re

from ruled import RulesTest
from support import ringctl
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

    def test_watch_takes_no_class(self):
        self.do("enable serial")
        for name in "pty", "serial", "all":
            self.refuses(2, "one terminal.*ringctl list", f"watch {name}")


main()
