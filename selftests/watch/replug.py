#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl watch on USB adapters: replugs, links and line errors."""

import os
import shutil
import time

import serial

from support import WAIT_MAX, eventually
from tap import main
from watchers import Watching, data, digest, named
from wires import REPLY, REQUEST, Wired, counter, device, read_exactly

LINK = "/dev/serial/by-id/usb-FTDI_meter-if00-port0"


class Adapters(Watching, Wired):
    def exchange(self, path, far, word):
        with serial.Serial(path, 9600, timeout=WAIT_MAX) as port:
            port.write(word)
            os.write(far, read_exactly(far, len(word)).upper())
            self.assertEqual(port.read(len(word)), word.upper())

    def test_from_before_the_plug_and_through_a_replug(self):
        self.rule("ttyACM0")
        watcher = self.watch("ttyACM0", "--json")
        path, far = self.plug("acm")
        self.assertIn("4321", self.mbpoll(path, far))
        with serial.Serial(path):
            device("unplug", "acm")
        self.exchange(*self.plug("acm"), b"again")

        events = self.events(watcher)
        self.assertEqual(data(events), [("tx", REQUEST), ("rx", REPLY),
                                        ("tx", b"again"), ("rx", b"AGAIN")])
        self.assertEqual(len(named(events, "hangup")), 1)

    def link(self, path):
        """As udev would, which the guest does not run."""
        os.makedirs(os.path.dirname(LINK))
        os.symlink(f"../../{os.path.basename(path)}", LINK)

    def test_link_is_followed_to_another_name(self):
        self.rule("serial")
        self.addCleanup(shutil.rmtree, "/dev/serial")
        watcher = self.start("watch", LINK, "--json")
        self.said(watcher, "waiting for it")

        path, far = self.plug("ftdi")
        self.link(path)
        self.said(watcher, "watching ttyUSB0")
        self.exchange(LINK, far, b"first")
        device("unplug", "ftdi")
        shutil.rmtree("/dev/serial")
        self.said(watcher, "is gone")

        self.exchange(*self.plug("pl2303"), b"another device")
        self.link(device("plug", "ftdi"))
        self.said(watcher, "watching ttyUSB1")
        self.exchange(LINK, far, b"second")
        self.assertEqual(data(self.events(watcher)), [("tx", b"first"), ("rx", b"FIRST"),
                                                      ("tx", b"second"), ("rx", b"SECOND")])

    def test_line_errors(self):
        path, far = self.plug("pl2303")
        self.rule(path, "--raw")
        fd = self.opened(path)
        watcher = self.watch(path, "--json")
        for state, transfer in (("parity", b"pp"), ("framing", b"f"), ("break", b"\0"),
                                ("break", b"data"), ("overrun", b"o")):
            total = counter(fd, "bytes_in") + len(transfer)
            device(state, "pl2303")
            # It comes on an endpoint of its own, and nothing shows that the driver has it.
            time.sleep(0.1)
            os.write(far, transfer)
            eventually(lambda: counter(fd, "bytes_in") >= total)
        events = self.events(watcher)
        self.assertEqual(digest(events), ["parity_error", ("rx", b"pp"), "framing_error",
                                          ("rx", b"f"), "break", "break", ("rx", b"data"),
                                          "overrun", ("rx", b"o")])
        self.assertEqual(events[0]["count"], 2)


main()
