#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""enable, disable and reload: the kernel and the file change together, or not at all."""

import os
import subprocess

from ruled import RulesTest, contents
from support import NOBODY, RINGCTL, eventually, write_file
from tap import main


class File(RulesTest):
    def test_first_rule_makes_the_directory_and_a_readable_file(self):
        path = os.environ["RINGCTL_RULES_FILE"] = f"{self.directory}/new/ports"
        self.do("enable /dev/ttyUSB0 --frame-gap=5MS", umask=0o077)
        self.assertRegex(contents(path), rb"\A(#.*\n)+ttyUSB0 --frame-gap 5ms\n\Z")
        self.assertTrue(self.listing(**NOBODY)["rules"][0]["saved"])
        self.assertEqual(self.in_force(), ["ttyUSB0"])

    def test_only_the_one_line_changes(self):
        self.save(b"# Z\xe4hler\r\n/dev/ttyS1\t--raw  # meter\r\n\r\nttyS7   --raw\r\nconsole")
        os.chmod(self.file, 0o640)
        self.do("enable ttyS1 --speed 300")
        self.do("enable pty")
        self.assertEqual(contents(self.file), b"# Z\xe4hler\r\nttyS1 --speed 300  # meter\r\n\r\n"
                         b"ttyS7   --raw\r\nconsole\r\npty\r\n")
        self.do("disable ttyS1")
        self.do("disable console")
        self.assertEqual(contents(self.file),
                         b"# Z\xe4hler\r\n# meter\r\n\r\nttyS7   --raw\r\npty\r\n")
        self.assertEqual(os.stat(self.file).st_mode & 0o777, 0o640)
        self.assertEqual(os.listdir(self.directory), ["ports"])

    def test_a_linked_file_is_replaced_whole_where_it_lies(self):
        real = f"{self.directory}/real"
        write_file(real, "console\n")
        os.symlink(real, self.file)
        with open(real) as reader:
            self.do("enable pty")
            self.assertEqual(reader.read(), "console\n")
        self.assertEqual(contents(real), b"console\npty\n")

    def test_a_link_to_nowhere_is_no_empty_file(self):
        self.do("enable pty --runtime")
        away = f"{self.directory}/unmounted"
        for link, path in (self.file, self.file), (f"{self.file}.d", f"{self.file}.d/ports"):
            os.environ["RINGCTL_RULES_FILE"] = path
            os.symlink(away, link)
            for line in "reload", "reload --check", "enable console", "disable pty":
                self.refuses(1, f"{link} is a link to {away}, which is not there", line)
            self.assertEqual((self.in_force(), os.readlink(link)), (["pty"], away))

    def test_check_applies_nothing(self):
        self.do("enable console --runtime")
        self.save(b"pty\nttys1\n")
        result = self.works("reload", "--check", **NOBODY)
        self.assertIn("would load, with 2 rules", result.stdout)
        self.assertIn("did you mean ttyS1?", result.stderr)
        self.do("reload --check")
        self.assertEqual(self.in_force(), ["console"])
        self.save(b"pty --raw\n")
        self.refuses(2, "ports:1: --raw is only", "reload --check")

    def test_runtime_changes_no_file_and_lasts_until_a_reload(self):
        self.do("enable pty --runtime")
        self.assertEqual(os.listdir(self.directory), [])
        self.do("enable console")
        saved = contents(self.file)
        self.do("disable console --runtime")
        self.assertEqual(contents(self.file), saved)
        self.assertRegex(self.do("list"), r"pty  # not saved\n  console  # saved, but not in force")
        self.do("reload")
        self.assertEqual(self.in_force(), ["console"])

    def test_an_error_in_the_file_changes_nothing(self):
        self.do("enable pty")
        self.save(b"console\nttyS1 --frame-gap 5\n")
        for line in "reload", "enable ttyS2", "disable pty":
            self.refuses(2, f"{self.file}:2: --frame-gap: '5'", line)
        self.refuses(1, "cannot read /tmp/none", "reload /tmp/none")
        self.assertEqual(self.in_force(), ["pty"])
        self.assertEqual(contents(self.file), b"console\nttyS1 --frame-gap 5\n")

    def test_a_full_disk_changes_nothing(self):
        self.mount("-t", "tmpfs", "-o", "size=4k", "none", self.directory)
        self.save(b"console\n")
        self.refuses(1, "No space.*--runtime", "enable pty")
        self.assertEqual((self.in_force(), os.listdir(self.directory)), ([], ["ports"]))

    def test_a_failed_rename_takes_the_rule_back(self):
        self.save(b"console\n")
        self.replace_file(self.file, "console\n")
        self.refuses(1, "cannot write.*busy", "enable pty")
        self.assertEqual((self.in_force(), os.listdir(self.directory)), ([], ["ports"]))

    def test_limits_hold_for_enable_too(self):
        self.save("".join(f"ttyX{number}\n" for number in range(1024)).encode())
        self.assertIn("1024 rules", self.do("reload"))
        self.refuses(2, "limit of 1024", "enable pty")
        self.do("reload /dev/null")
        self.save(b"#" * (1 << 20))
        self.refuses(2, "limit of 1MiB", "enable pty")
        self.assertEqual((self.in_force(), os.listdir(self.directory)), ([], ["ports"]))

    def test_changes_at_the_same_time_are_all_kept(self):
        names = [f"ttyX{number}" for number in range(8)]
        script = f'for name in {" ".join(names)}; do "$0" enable $name & done; wait'
        subprocess.run(["sh", "-c", script, RINGCTL], check=True, stdout=subprocess.DEVNULL)
        self.assertEqual([(rule["target"], rule["in_force"], rule["saved"])
                          for rule in self.listing()["rules"]],
                         [(name, True, True) for name in names])


class Refusals(RulesTest):
    def test_only_root_changes_rules(self):
        self.do("enable pty")
        for line in "enable console", "disable pty --runtime", "reload /dev/null":
            self.refuses(6, "root.*sudo", line, **NOBODY)
        result = subprocess.run(["setpriv", "--bounding-set=-sys_admin", RINGCTL, "enable", "all"],
                                capture_output=True)
        self.assertEqual(result.returncode, 6)
        self.assertEqual([rule["target"] for rule in self.listing()["rules"]], ["pty"])
        self.assertEqual(os.listdir(self.directory), ["ports"])

    def test_what_is_no_terminal(self):
        self.link("/dev/ttyV0", self.new_pty().path)
        for name in "/dev/null", "/dev/shm", "ttyV0":
            self.refuses(4, "neither a serial port nor", f"enable {name}")

    def test_disabling_what_a_class_covers_gives_advice_that_works(self):
        self.assertIn("no rule", self.do("disable ttyS1"))
        self.do("enable serial")
        self.refuses(1, "no rule for the class all", "disable all")
        self.refuses(1, "rule for serial.*: ringctl enable ttyS1 --exclude$", "disable ttyS1")
        self.do("enable ttyS1 --exclude")
        self.refuses(5, "closed and not attached", "show ttyS1")


class Module(RulesTest):
    def setUp(self):
        super().setUp()
        self.load = f"/sbin/insmod {os.environ['N_RING_KO']}"
        self.unload()
        self.addCleanup(subprocess.run, self.load.split(), check=True)
        self.addCleanup(self.unload)
        self.addCleanup(self.do, "reload /dev/null")

    def unload(self):
        eventually(lambda: not os.path.exists("/sys/module/n_ring") or
                   not subprocess.run(["rmmod", "n_ring"], capture_output=True).returncode)

    def modprobe(self, command):
        """An environment with a stand-in for it, since the module is not installed here."""
        write_file(f"{self.directory}/modprobe", f'#!/bin/sh\n[ "$*" = n_ring ] && {command}\n')
        os.chmod(f"{self.directory}/modprobe", 0o755)
        return os.environ | {"PATH": self.directory}

    def test_loaded_only_for_a_rule_and_free_after_the_last(self):
        env = self.modprobe(self.load)
        for line in "reload", "disable pty", "hotplug ttyS1", "list":
            self.do(line, env=env)
        self.assertFalse(self.listing()["loaded"])
        self.refuses(3, "not loaded", "show ttyS1")
        self.do("enable pty", env=env)
        self.do("disable pty --runtime")
        self.unload()
        self.do("reload", env=env)
        self.assertEqual(self.in_force(), ["pty"])

    def test_that_will_not_load(self):
        self.save(b"console\n")
        for line in "enable pty", "reload":
            self.refuses(3, "not loaded.*headers.*dkms status.*signs", line,
                         env=self.modprobe("false"))
        self.do("disable console")
        self.assertEqual(contents(self.file), b"")

    def test_of_the_first_version(self):
        # It has a discipline, and no control device.
        self.replace_file("/proc/tty/ldiscs", "n_tty       0\nn_ring     29\n")
        self.save(b"console\n")
        for line in "enable pty", "reload", "list":
            self.refuses(3, "needs a newer n_ring module.*reboot", line)
        self.assertEqual(contents(self.file), b"console\n")

    def test_with_rules_off(self):
        result = self.works("enable", "pty", env=self.modprobe(f"{self.load} rules=off"))
        self.assertIn("rules=off", result.stderr)
        self.assertTrue(self.listing()["rules_off"])


main()
