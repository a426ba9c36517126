#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Who may watch, what is kept from them, and what ringctl watch refuses."""

import os
import shutil
import subprocess
import termios

from support import (NOBODY, RINGCTL, eventually, read_file, read_until, ringctl, write_file)
from tap import main
from watchers import Watching, digest
from wires import Wired, change_termios, counter, read_some

LOCKDOWN = "/sys/kernel/security/lockdown"


class Guards(Watching, Wired):
    def test_only_the_machines_admin(self):
        port = self.raw_pty()
        os.chmod(port.path, 0o666)
        # The checkout may lie where others cannot look.
        copy = shutil.copy(RINGCTL, "/tmp/ringctl")
        for prefix, user in (([], NOBODY), (["unshare", "--map-root-user"], {}),
                             (["setpriv", "--bounding-set=-sys_admin"], {})):
            watcher = self.spawn([*prefix, copy, "watch", port.path, "--pcap", "/tmp/refused"],
                                 stderr=subprocess.PIPE, text=True, **user)
            self.assertIn("only the machine's admin", self.ends(watcher, 6))
            self.assertFalse(os.path.exists("/tmp/refused"))

    def test_each_start_is_in_the_kernel_log(self):
        self.rule("ttyS1")
        watchers = [self.watch("ttyS1") for _ in range(2)]
        log = subprocess.run(["dmesg"], stdout=subprocess.PIPE, text=True, check=True).stdout
        for watcher in watchers:
            lines = [line for line in log.splitlines() if "n_ring" in line and "watch" in line
                     and str(watcher.pid) in line.partition("]")[2]]
            self.assertEqual(len(lines), 1, log[-500:])
            self.assertIn("ttyS1", lines[0])

    def test_passwords_are_withheld_from_both_ends_of_a_pty(self):
        self.rule("pty")
        port = self.pty()
        number = os.path.basename(port.path)
        slave, master = (self.watch(end + number, "--json") for end in ("pts", "ptm"))
        capture = self.watch(port.path, "--pcap", "/tmp/password.pcap")

        for secret in b"hunter2\r", b"x\r":
            change_termios(port.fd, lflag=termios.ICANON)
            for key in secret:
                total = counter(port.fd, "bytes_in") + 1
                port.send(bytes([key]))
                eventually(lambda: counter(port.fd, "bytes_in") == total)
            self.assertEqual(read_some(port.fd), secret.replace(b"\r", b"\n"))
            change_termios(port.fd, lflag=0)
            port.send(b"raw")
            self.assertEqual(read_some(port.fd), b"raw")

        for watcher, direction in (slave, "rx"), (master, "tx"):
            events = self.events(watcher)
            self.assertEqual(digest(events), ["withheld", (direction, b"raw")] * 2)
            self.assertEqual(set(events[0]), {"time", "event"})
        self.output(capture)
        self.assertEqual(os.path.getsize("/tmp/password.pcap"), 24 + 2 * (28 + 28 + len(b"raw")))

    def test_password_that_waits_behind_a_backlog_stays_withheld(self):
        port = self.raw_pty("--ring-size", "4k")
        change_termios(port.fd, iflag=termios.IXON, lflag=termios.ICANON)
        watcher = self.watch(port.path, "--json")
        port.send(b"filler\n" * 700 + b"hunter2\n\x13")
        eventually(lambda: counter(port.fd, "lookahead_keys"))
        change_termios(port.fd, lflag=0)
        read_until(port.fd, b"hunter2\n")
        self.assertEqual(digest(self.events(watcher)), ["withheld", "stop"])

    def test_capture_files_are_private(self):
        port = self.raw_pty()
        write_file("/tmp/old.pcap", "x" * 100)
        for path in "/tmp/new.pcap", "/tmp/old.pcap":
            self.output(self.watch(port.path, "--pcap", path, umask=0))
            self.assertEqual((os.stat(path).st_mode & 0o777, os.path.getsize(path)), (0o600, 24))

    def test_advice_for_a_port_that_is_not_on_n_ring_works(self):
        write_file("/tmp/earlier.pcap", "kept")
        self.fails(5, "no rule.*: ringctl enable /dev/ttyS1", "watch", "ttyS1",
                   "--pcap", "/tmp/earlier.pcap")
        self.assertEqual(read_file("/tmp/earlier.pcap"), "kept")
        self.fails(4, "does not exist.*: ringctl enable /dev/ttyUSB7", "watch", "ttyUSB7")
        for path in "/dev/ttyS1", "/dev/ttyUSB7":
            self.rule(path)
            self.output(self.watch(path))

        port = self.pty()
        master = "ptm" + os.path.basename(port.path)
        self.fails(5, f"enable pty.*: ringctl attach {port.path} --background", "watch", port.path)
        self.attach(port)
        self.output(self.watch(port.path))
        self.fails(5, f"{master} is not on n_ring.*ringctl enable pty", "watch", master)

    def test_port_that_was_open_before_its_rule(self):
        self.opened("/dev/ttyS1")
        self.rule("serial")
        self.said(self.start("watch", "ttyS1"), "until it is closed and opened again")

    def test_bad_arguments(self):
        port = self.raw_pty()
        self.rule("all")
        self.fails(2, "needs a device", "watch")
        self.fails(2, "exclude each other", "watch", port.path, "--json", "--pcap", "-")
        self.fails(1, "cannot write to /tmp/no/such", "watch", port.path, "--pcap", "/tmp/no/such")
        for target in "/dev/null", "/etc/passwd", "/dev/tty", "/dev/ptmx", "/dev/console":
            self.fails(4, "is not a terminal", "watch", target)
        for target in "pts/999", "ptm999", "/tmp/absent", "x" * 5000:
            self.assertEqual(ringctl("watch", target).returncode, 4)
        self.fails(2, "not for a terminal", "watch", "ttyS1", "--pcap", "-", stdout=port.fd)
        self.fails(2, "its own output", "watch", port.path, stdout=port.fd)

    def test_zz_lockdown(self):
        """Last, since it cannot be lowered."""
        port = self.raw_pty()
        self.mount("-t", "securityfs", "security", os.path.dirname(LOCKDOWN))
        write_file(LOCKDOWN, "integrity")
        self.output(self.watch(port.path))
        write_file(LOCKDOWN, "confidentiality")
        self.fails(6, "locked down", "watch", port.path)


main()
