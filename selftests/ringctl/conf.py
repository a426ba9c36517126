#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The conf files of n-ring@, as people write them. This needs no module."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from tap import main

CLEAN = "STTY=19200 raw\nOPTIONS=--ring-size 1M --frame-gap 5ms\n"
MEANING = "1048576 5000 19200 raw"
BY_ID = "usb-FTDI_A1-if00-port0"


class Conf(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.directory / "ttyS1.conf"

    def load(self, place, device="/dev/ttyS1", **environment):
        return subprocess.run(["build/selftests/ringctl/print_conf", place, device],
                              capture_output=True, text=True, errors="replace", env=environment)

    def read(self, text):
        self.file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.load(self.file)

    def assert_means(self, text, meaning=MEANING, warning=None):
        result = self.read(text)
        self.assertEqual((result.returncode, result.stdout), (0, meaning), (text, result.stderr))
        self.assertRegex(result.stderr, rf"\Aringctl: {self.file}:{warning}.*\n\Z" if warning
                         else r"\A\Z", text)

    def assert_refused(self, text, cause):
        result = self.read(text)
        self.assertEqual(result.returncode, 2, text)
        self.assertRegex(result.stderr, rf"\Aringctl: {self.file}:{cause}.*\n\Z")

    def test_systemds_syntax(self):
        for text in (CLEAN, CLEAN.rstrip(), CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"),
                     CLEAN.replace(" ", "\t"), CLEAN.replace("=", " = "),
                     f"# it's\n  ; OPTIONS=bad\n\n  {CLEAN}", b"# caf\xe9\n" + CLEAN.encode(),
                     "STTY='19200\nraw'\nOPTIONS=\"--ring-size 1M \\\n--frame-gap 5ms\"  \n",
                     "STTY=192\\\n00 \\raw\nOPTIONS=--ring-size 1M \\\n\t--frame-gap 5ms",
                     "STTY=\"192\" '00 ' raw\nOPTIONS=--ring=1M --frame \"5\"'ms' --\n"):
            self.assert_means(text)
        self.assert_means("", "0 0")
        self.assert_means("STTY=\nOPTIONS=\n", "0 0")

    def test_a_mark_that_is_bound_is_no_comment(self):
        self.assert_means("STTY=erase # kill @ eol ; # old\n", "0 0 erase # kill @ eol ;")
        self.assert_means("STTY=\"intr \\\\ eol \\$ quit ^\\ raw\"",
                          "0 0 intr \\ eol $ quit ^\\ raw")

    def test_other_spellings(self):
        for text in (CLEAN.replace("STTY", "stty").replace("OPTIONS", "Options"),
                     CLEAN.replace("STTY", "export STTY").replace("OPT", "export\tOPT"),
                     CLEAN.replace("\n", " # it's so\n"), CLEAN.replace("\n", "\t; so\n"),
                     CLEAN.replace("=", '="').replace("\n", '" # so\n'),
                     CLEAN.replace("1M ", "1M \\\n# --retype on \\\n"),
                     CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
                     *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be"))):
            self.assert_means(text)

    def test_what_is_ignored_is_named(self):
        for text, warning in (
                (CLEAN + "SPEED=9600\n", "3: warning: .*unknown key 'SPEED'"),
                (CLEAN + "--retype on\n", "3: warning: .*not KEY=VALUE"),
                ("OPTIONS=--ring-size 8k\n" + CLEAN, "1: warning: .*OPTIONS, since line 3"),
                (CLEAN + "options=--ring-size 8k\n", "3: warning: .*OPTIONS, since line 2"),
                (CLEAN + "# so \\\nSTTY=sane\n", "4: warning: .*part of the comment"),
                (CLEAN.replace("raw\n", "raw \\\r\n"), "1: warning: .*ends in CRLF"),
                (CLEAN.replace("=--", '="--'), "2: warning: .*quote is never closed"),
                (CLEAN.replace("5ms", "5ms -b"), "2: warning: ignoring --background")):
            self.assert_means(text, warning=warning)

    def test_errors_name_the_line(self):
        self.assert_refused("\r\n\r\nOPTIONS=--ring-size 5000", "3: --ring-size: 5000 is not")
        self.assert_refused("STTY='\n'\nOPTIONS=--nonesuch", "3: unknown option '--nonesuch'")
        self.assert_refused("OPTIONS=ring-size 1M", "1: 'ring-size' in OPTIONS is no option")
        self.assert_refused("OPTIONS=--json", "1: OPTIONS does not take --json")
        self.assert_refused("STTY=" + "raw " * 256, "1: STTY has more than 255 words")

    def test_a_named_file_must_be_there(self):
        result = self.load(self.file)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stderr, f"{self.file}.*No such file")

    def test_found_by_the_devices_name(self):
        place, device = f"{self.directory}/", f"/dev/serial/by-id/{BY_ID}"
        self.assertEqual(self.load(place + "missing/", device).stdout, "0 0")
        for name in (BY_ID, f"serial/by-id/{BY_ID}",
                     r"serial-by\x2did-usb\x2dFTDI_A1\x2dif00\x2dport0"):
            file = self.directory / f"{name}.conf"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(CLEAN)
            self.assertEqual(self.load(place, device).stdout, MEANING, name)
            self.assertEqual(self.load(place).stdout, "0 0")
            file.unlink()

    def under_the_unit(self, **variables):
        return self.load(f"{self.directory}/", **variables)

    def test_a_drop_ins_variables_come_first(self):
        self.read("STTY=9600 # slow\nOPTIONS=--ring-size 8k\n")
        variables = {"STTY": "19200 raw", "OPTIONS": "--ring-size 1M --frame-gap 5ms"}
        self.assertEqual(self.under_the_unit(**variables).stdout, MEANING)
        self.assertEqual(self.under_the_unit(STTY="erase #").stdout, "8192 0 erase #")
        self.assertEqual(self.under_the_unit(STTY="", OPTIONS="").stdout, "0 0")
        self.assertEqual(self.load(self.file, **variables).stdout, "8192 0 9600")

    def test_variables_that_came_from_the_file_keep_its_comments_and_lines(self):
        self.read('STTY="19200 raw" # fast\nOPTIONS=--ring-size 1M --frame-gap 5ms ; meter\n')
        self.assertEqual(self.under_the_unit(STTY="19200 raw# fast",
                                             OPTIONS="--ring-size 1M --frame-gap 5ms ; meter"
                                             ).stdout, MEANING)
        self.read("\nOPTIONS=--nonesuch\n")
        self.assertIn("ttyS1.conf:2: ", self.under_the_unit(OPTIONS="--nonesuch").stderr)

    def test_a_bad_line_that_systemd_never_saw_stops_nothing(self):
        result = self.read("STTY=19200 raw\noptions=--ring-size 5000\n")
        self.assertEqual((result.returncode, result.stdout), (0, "0 0 19200 raw"))
        self.assertRegex(result.stderr, "conf:2: --ring-size: 5000 is not.*\n.*without that line")


main()
