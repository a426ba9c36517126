#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Breaks and own echo through the drivers of USB adapters."""

import os
import subprocess
import time

import serial

from support import WAIT_MAX, eventually, read_file, write_file
from tap import main
from wires import (AFTER_BREAK, PACKETS, Wired, count_from_now, device, frame_flags, read_some,
                   shortest_gap_us)

GADGET = "/sys/kernel/config/usb_gadget/pl2303"
# The modem's and the line's state, with which an FTDI begins each packet.
FTDI_DATA, FTDI_BREAK = b"\x01\x60", b"\x01\x70"


class Adapters(Wired):
    def dmx_port(self, path, far):
        self.far = far
        self.rule(path, "--frame-break", "on")
        port = serial.Serial(path, 250000, stopbits=2, timeout=WAIT_MAX)
        self.addCleanup(port.close)
        self.fd = port.fileno()
        self.count = count_from_now(self.fd)

    def deliver(self, data, status=b""):
        total = self.count("bytes_in") + len(data)
        os.write(self.far, status + data)
        eventually(lambda: self.count("bytes_in") >= total)

    def frames_are(self, packets):
        for packet in packets:
            self.assertEqual((read_some(self.fd), frame_flags(self.fd)), (packet, AFTER_BREAK))
        self.assertEqual(os.read(self.fd, 1), b"")

    def plug_played_ftdi(self):
        """QEMU's FTDI reports a break with no byte, which the driver ignores. So the
        gadget that plays a pl2303 takes an FT232R's identity, and we write its packets."""
        far = self.plug("pl2303")[1]
        device("unplug", "pl2303")
        for name, value in ("idVendor", "0x0403"), ("idProduct", "0x6001"), ("bcdDevice", "0x0600"):
            self.addCleanup(write_file, f"{GADGET}/{name}", read_file(f"{GADGET}/{name}"))
            write_file(f"{GADGET}/{name}", value)
        subprocess.run(["qemu/modprobe", "ftdi_sio"], check=True)
        write_file(f"{GADGET}/UDC", "dummy_udc.1")
        self.addCleanup(write_file, f"{GADGET}/UDC", "\n")
        eventually(lambda: os.path.exists("/sys/bus/usb-serial/drivers/ftdi_sio/ttyUSB0") and
                   os.path.exists("/dev/ttyUSB0"))
        return "/dev/ttyUSB0", far

    def test_ftdi_breaks(self):
        self.dmx_port(*self.plug_played_ftdi())
        self.deliver(b"\0", FTDI_BREAK)
        for packet in PACKETS:
            for start in range(0, len(packet), 62):
                self.deliver(packet[start:start + 62], FTDI_DATA)
            self.deliver(b"\0", FTDI_BREAK)
        self.deliver(b"\0", FTDI_BREAK)
        self.deliver(b"tail\0", FTDI_BREAK)
        self.frames_are([*PACKETS, b"tail"])

        # The driver misses a break that more bytes follow within the packet.
        self.deliver(b"one\0two", FTDI_BREAK)
        self.deliver(b"\0", FTDI_BREAK)
        self.frames_are([b"one\0two"])

    def pl2303_break(self, transfer):
        device("break", "pl2303")
        # It comes on an endpoint of its own, and nothing shows that the driver has it.
        time.sleep(0.1)
        self.deliver(transfer)

    def test_pl2303_break_that_comes_as_a_nul(self):
        self.dmx_port(*self.plug("pl2303"))
        for packet in *PACKETS, b"", b"":
            self.pl2303_break(b"\0")
            self.deliver(packet)
        self.frames_are(PACKETS)

    def test_pl2303_break_that_flags_a_whole_transfer(self):
        self.dmx_port(*self.plug("pl2303"))
        packets = [PACKETS[1], b"\x55\x3c\0"]
        for packet in packets:
            self.pl2303_break(packet)
        self.pl2303_break(b"\0")
        self.frames_are(packets)
        self.assertEqual(self.count("breaks"), 3)

    def test_the_module_knows_each_adapters_timer(self):
        for adapter, shortest_us in ("ftdi", 57000), ("acm", 41000):
            path = self.plug(adapter)[0]
            self.rule(path, "--frame-gap", "40ms")
            if adapter == "ftdi":
                write_file(f"/sys/class/tty/{path[5:]}/device/latency_timer", "16")
            self.assertEqual(shortest_gap_us(self.opened(path)), shortest_us)

    def test_mbpoll_on_an_adapter_that_hears_itself(self):
        for adapter in "ftdi", "acm":
            path, far = self.plug(adapter)
            self.rule(path, "--own-echo", "drop")
            self.assertRegex(self.mbpoll(path, far, echoes=True), r"\[1\]:\s+4321\n")


main()
