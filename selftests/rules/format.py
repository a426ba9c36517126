#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""How the rules file is read. "list" reads it, changes nothing and needs no module."""

import re

from ruled import FileTest
from support import DEFAULTS, ringctl
from tap import main

LINK = "/dev/serial/by-id/usb-Caf\u00e9_#1_\U0001f50c-if00"
CLEAN = f"""# The meter
ttyUSB7 --speed 9600 --raw --frame-gap 5ms  # two wires

{LINK} --frame-gap modbus --own-echo drop
ttyS7 --exclude
pty --ring-size 1M
"""
NO_SETTINGS = DEFAULTS | {"ring_size": 0, "vtime_unit_us": 0, "discard": False}


def rule(target, settings=(), **members):
    return {"target": target, "exclude": False, "speed": 0, "raw": False, "low_latency": False,
            "modbus_gap": False, "settings": NO_SETTINGS | dict(settings), "device": None,
            "format": None, "flow": None, "no_dtr_rts": False,
            "in_force": False, "saved": True} | members


RULES = [rule("ttyUSB7", {"frame_gap_us": 5000}, speed=9600, raw=True),
         rule(LINK, {"drop_own_echo": True}, modbus_gap=True),
         rule("ttyS7", exclude=True), rule("pty", {"ring_size": 1 << 20})]


class Format(FileTest):
    def read(self, data):
        self.save(data)
        return [each for each in self.listing()["rules"] if each["saved"]]

    def refused(self, data, place, pattern):
        self.save(data)
        result = ringctl("list")
        self.assertEqual(result.returncode, 2, data[:80])
        self.assertRegex(result.stderr, rf"\Aringctl: {self.file}{place} .*{pattern}.*\n\Z")

    def test_as_editors_save_it(self):
        for name, data in {
            "clean": CLEAN.encode(),
            "CRLF": CLEAN.replace("\n", "\r\n").encode(),
            "CR": CLEAN.replace("\n", "\r").encode(),
            "mark": CLEAN.encode("utf-8-sig"),
            "mark before a rule": CLEAN.partition("\n")[2].encode("utf-8-sig"),
            "tabs": CLEAN.replace(" ", "\t").encode(),
            "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
            "indented": CLEAN.replace("\n", " \n\n\t ").encode(),
            "no last newline": CLEAN.rstrip().encode(),
            "Latin-1": CLEAN.encode().replace(b"meter", b"Z\xe4hler \xff"),
            "capitals": CLEAN.replace("5ms", "5MS").replace("pty", "PTY").encode(),
            "equals": CLEAN.replace("-gap ", "-gap=").encode(),
            "paths": CLEAN.replace("tty", "/dev/tty").replace("/dev/serial", "serial").encode(),
            "UTF-16LE": f"\ufeff{CLEAN}".encode("utf-16-le"),
            "UTF-16BE": f"\ufeff{CLEAN}".encode("utf-16-be"),
            "UTF-16LE, no mark": CLEAN.encode("utf-16-le"),
            "UTF-16BE, no mark": CLEAN.encode("utf-16-be"),
        }.items():
            self.assertEqual(self.read(data), RULES, name)

    def test_no_rules(self):
        for data in b"", b"\n", b"#", b"\xef\xbb\xbf", b"\xff\xfe", b" # pty\r\n":
            self.assertEqual(self.read(data), [])

    def test_what_list_prints_reads_back(self):
        self.save(b"ttyS7 --ring-size 8k --vtime-unit 10us --frame-gap 9.999999s --retype on "
                  b"--frame-break on --datagram on --low-latency\n/dev/gps\n/dev/usb-x-if00\n" +
                  CLEAN.encode().replace(b"ttyS7", b"serial"))
        before = self.listing()["rules"]
        printed = re.findall(".*not in force.*\n", self.works("list").stdout)
        self.assertEqual(self.read("".join(printed).encode()), before)

    def test_options_for_sending_and_batching(self):
        line = ("ttyS7 --format 7E2 --flow xonxoff --no-dtr-rts --discard on --turnaround modbus "
                "--output-delay 1ms --output-line-delay 50ms --rx-batch 16 --rx-latency 2ms")
        self.assertEqual(self.read(line.encode()), [rule("ttyS7", {
            "discard": True, "modbus_turnaround": True, "output_delay_us": 1000,
            "output_line_delay_us": 50000, "rx_batch": 16, "rx_latency_us": 2000,
        }, format="7E2", flow="xonxoff", no_dtr_rts=True)])
        self.assertIn(f"  {line}  #", self.works("list").stdout)
        self.assertEqual(self.read(b"ttyS7 --turnaround modbus --turnaround 3ms"),
                         [rule("ttyS7", {"turnaround_us": 3000})])
        formats = [f"{data}{parity}{stop}" for data in "58" for parity in "NEOMS" for stop in "12"]
        rules = self.read("".join(f"ttyX{each} --format {each.lower()}\n"
                                  for each in formats).encode())
        self.assertEqual([each["format"] for each in rules], formats)

    def test_an_error_names_the_line_and_the_word(self):
        for line, word in {
            "ttyS7 --frame-gap 5": "'5' is not a time",
            "ttyS7 --frame-gap": "--frame-gap needs a value",
            "ttyS7 --frame-gap # later": "--frame-gap needs a value",
            "ttyS7 --frame-gap 5ms#x": "'5ms#x'",
            "ttyS7 --gap 5ms": "'--gap'",
            "ttyS7 --ring 1M": "'--ring'",
            "ttyS7 frame-gap 5ms": "'frame-gap' is not a setting",
            "ttyS7 ttyS8": "'ttyS8' is not a setting",
            "ttyS7 --runtime": "not take --runtime",
            "ttyS7 --help": "not take --help",
            "ttyS7 --speed fast": "'fast'",
            "ttyS7 --speed 0": "'0'",
            "ttyS7 --speed 4294976896": "'4294976896'",
            "ttyS7 --exclude --raw": "--exclude leaves ttyS7",
            "ttyS7 --exclude --retype off": "--exclude leaves ttyS7",
            "ttyS7: --raw": "'ttyS7:'",
            "ttyS7#x": "'ttyS7#x'",
            "ttyUSB*": r"'ttyUSB\*'",
            "/dev/serial/by-id/*": "is not a device's name",
            "/dev/../tmp/x": "is not a device's name",
            "/dev/": "is not a device's name",
            "/tmp/port": "not under /dev",
            "tty" + "x" * 61: "too long",
            "/dev/serial/" + "x" * 300: "too long",
            "\x1b[32mpty": r"'\\x1b\[32mpty'",
            "--raw": "begins with '--raw'",
            "ptys": "'ptys' is not a target",
            "COM3": "'COM3' is not a target",
            "pts/3": "pts/3 is a pty.*class pty",
            "/dev/console": "stands for another",
            "tty0": "stands for another",
            "console --raw": "--raw is only for serial ports",
            "tty2 --speed 9600": "--speed is only for serial ports",
            "all --low-latency": "--low-latency is only for serial ports",
            "pty --no-dtr-rts": "--no-dtr-rts is only for serial ports",
            "all --format 8N1": "--format is only for serial ports",
            "all --flow none": "--flow is only for serial ports",
            "ttyS7 --format 9N1": "'9N1' is not data bits",
            "ttyS7 --format 8N": "'8N' is not data bits",
            "ttyS7 --flow on": "'on' is not none, rtscts or xonxoff",
            "ttyS7 \u2013raw": "long dash; write two hyphens",
            "ttyS7\u200b": r"'ttyS7<U\+200B>' is not a device's name",
            "PTY": "'pty' has a rule already, on line 2",
        }.items():
            self.refused(f"# one\r\npty\r\n\r\n{line}\r\n".encode(), ":4:", word)

    def test_what_is_not_text(self):
        self.refused(b"pty\n\0\0\0", ":2:", "NUL byte")
        self.refused(CLEAN.encode("utf-32"), ":1:", "not text in UTF-8 or UTF-16")

    def test_limits(self):
        most = "".join(f"ttyX{number}\n" for number in range(1024)).encode()
        self.assertEqual(len(self.read(most)), 1024)
        self.refused(most + b"pty\n", ":1025:", "'pty' is over the limit of 1024 rules")
        largest = b"\npty".rjust(1 << 20, b"#")
        self.assertEqual(self.read(largest), [rule("pty")])
        self.refused(largest + b"\n", "", "limit of 1MiB")


main()
