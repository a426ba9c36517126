#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What rules do to terminals, and list, show, set and detach on those."""

import fcntl
import glob
import os
import re
import struct
import subprocess
import termios

from ruled import RulesTest
from support import DEFAULTS, N_RING, N_TTY, NOBODY, eventually, read_file, read_until, ringctl
from tap import main

N_NULL = 27
UART = "/dev/ttyS1"
BY_ID = "/dev/serial/by-id/usb-Maker_Meter_1-if00"
BY_PATH = "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1:1.0"


class Rules(RulesTest):
    def ring_of(self, path):
        return self.show(path)["settings"]["ring_size"] // 1024

    def test_a_new_pty_takes_a_long_line(self):
        old = self.new_pty()
        self.assertRegex(self.do("enable pty"), rf"Open now.*unchanged.* {old.path[5:]}\n")
        port = self.new_pty()
        port.stty("-echo")
        port.send(b"x" * 6000 + b"\n")
        self.assertEqual(len(read_until(port.fd, b"\n")), 6001)
        shown = port.show()
        self.assertEqual((shown["state"], shown["ldisc"]), ("rule", N_TTY))
        self.assertEqual(shown["rule"]["target"], "pty")
        self.assertEqual(shown["counters"]["ring_allocated"], 8192)
        self.refuses(5, "not attached", f"show {old.path}")
        self.assertRegex(self.do("disable pty"), rf"Open now.*: {port.path[5:]}\n")
        self.refuses(5, "not attached", f"show {self.new_pty().path}")

    def test_the_most_specific_rule_wins(self):
        self.link(BY_ID, UART)
        self.link(BY_PATH, UART)
        for target, size in ("all", 4), ("serial", 8), ("ttyS1", 16), (BY_PATH, 32), (BY_ID, 128):
            self.do(f"enable {target} --ring-size {size}k")
            self.assertEqual(self.ring_of(UART), size)
        self.do("reload")
        self.assertEqual([self.ring_of(name) for name in (UART, "ttyS2", "tty9")], [128, 8, 4])
        self.assertIn(f"rule for {BY_ID} comes first", self.do("enable ttyS1 --raw"))
        self.do("enable console --exclude")
        self.refuses(4, "only by a rule", "show tty9")

    def test_a_link_is_followed_as_udev_tells_of_it(self):
        self.do(f"enable {BY_ID} --runtime")
        self.assertIn("not there now", self.do("enable /dev/gps --runtime"))
        self.works("hotplug", "ttyS1", f"{BY_PATH} {BY_ID}")
        self.works("hotplug", "ttyS2", f"{BY_ID[5:]}-port0", "gps")
        self.assertEqual(self.show(UART)["rule"]["target"], BY_ID)
        self.assertEqual(self.show("ttyS2")["rule"]["target"], "/dev/gps")
        # At a removal the link is still there.
        self.link(BY_ID, UART)
        self.assertEqual(self.do("hotplug ttyS1"), "")
        self.refuses(5, "not attached", "show ttyS1")
        self.assertRegex(self.do("list"), "if00  # now absent.*\n  /dev/gps  # now ttyS2")

    def first_words(self, far):
        """What the device hears once it has spoken to a port that nobody has set up."""
        port = self.open(UART)
        os.write(far, b"hello\n")
        read_until(port.fd, b"\n")
        os.write(port.fd, b"end")
        return port, read_until(far, b"end")

    def test_raw_ends_the_echo_of_first_words(self):
        far = self.far_end()
        port = self.open(UART)
        port.stty("sane clocal 9600")
        self.assertIn("unchanged until opened afresh: ttyS1\n", self.do("enable ttyS1"))
        self.refuses(5, "its rule acts once every program has closed it", "show ttyS1")
        self.close(port)
        port, heard = self.first_words(far)
        self.assertEqual(heard, b"hello\r\nend")
        self.close(port)

        self.assertNotIn("Open now", self.do("enable ttyS1 --raw --speed 57600"))
        port, heard = self.first_words(far)
        self.assertEqual((heard, port.modes()[4]), (b"end", termios.B57600))

    def test_a_closed_port_shows_its_rule_and_its_counters(self):
        self.do("enable ttyS1 --raw --speed 9600 --frame-gap modbus")
        far, port = self.far_end(), self.open(UART)
        before = port.show()
        self.assertEqual(before["settings"]["frame_gap_us"], 3646)
        os.write(far, b"12345")
        read_until(port.fd, b"5")
        self.close(port)
        shown = self.show(UART)
        self.assertEqual(shown["state"], "closed")
        self.assertEqual(shown["counters"]["bytes_in"] - before["counters"]["bytes_in"], 5)
        self.assertRegex(self.do("show ttyS1"), r"(?s)closed.*\n  frame-gap +modbus\n")
        self.refuses(5, "closed, and will start as its rule says", "set ttyS1 --retype on")

    def test_set_and_detach(self):
        self.do("enable all")
        by_number = self.pty(N_RING)
        for port in self.open(UART), self.open("/dev/tty9"), self.new_pty(), by_number:
            self.do(f"set {port.path} --retype on --vtime-unit 1ms")
            self.assertEqual(port.settings(), DEFAULTS | {
                "retype": True, "vtime_unit_us": 1000, "discard": port is by_number})
            self.do(f"detach {port.path}")
            self.refuses(5, "not attached to n_ring but to n_tty", f"show {port.path}")

    def test_an_alias_leads_to_its_terminal(self):
        self.do("enable console")
        self.assertRegex(self.do("show /dev/tty0"), "^/dev/tty1: ")
        self.refuses(5, "/dev/ttyS3 is not attached", "show /dev/console")

    def test_detach_of_ones_own_terminal(self):
        self.do("enable pty")
        port = self.new_pty()
        self.do("detach /dev/tty", stdin=port.fd, start_new_session=True,
                preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        self.refuses(5, "not attached", f"show {port.path}")


class Users(RulesTest):
    def holder(self, access, **options):
        fd = os.open(UART, access | os.O_NOCTTY | os.O_NONBLOCK)
        process = self.spawn(["sleep", "1000"], stdin=fd, **options)
        os.close(fd)
        return process.pid

    def test_show_names_them_and_points_out_a_second_reader(self):
        self.do("enable ttyS1")
        reader, writer, holder = map(self.holder, (os.O_RDWR, os.O_WRONLY, os.O_ACCMODE))
        shown = self.show(UART)
        self.assertEqual(shown["readers"], 1)
        self.assertCountEqual(shown["processes"], [
            {"pid": reader, "name": "sleep", "reads": True, "writes": True},
            {"pid": writer, "name": "sleep", "reads": False, "writes": True},
            {"pid": holder, "name": "sleep", "reads": False, "writes": False}])
        self.assertNotIn("each byte", self.do("show ttyS1"))
        second = self.holder(os.O_RDONLY, **NOBODY)
        self.assertRegex(self.do("show ttyS1"), rf"(?s)open in\n.*  {second} +sleep \(reading\)"
                         ".*2 programs have it open for reading, and each byte")

        self.addCleanup(os.chmod, UART, os.stat(UART).st_mode)
        os.chmod(UART, 0o666)
        self.assertRegex(self.do("show ttyS1", **NOBODY),
                         rf"open in\n  {second} .*\n  2 more open files; run as root.*\n\Z")

    def test_a_shell_and_its_job_are_one_reader(self):
        if not re.search(r"(?m) T \w*sys_kcmp$", read_file("/proc/kallsyms")):
            self.skipTest("this kernel has no kcmp(2), which tells a shared file")
        self.do("enable pty")
        port = self.new_pty()
        job = self.spawn(["sleep", "1000"], stdin=port.fd)
        shown = port.show()
        self.assertCountEqual([each["pid"] for each in shown["processes"]], [os.getpid(), job.pid])
        self.assertEqual(shown["readers"], 1)


class Dtr(RulesTest):
    def dtr(self):
        # Newer kernels call the file serial_8250.
        status = read_file(*glob.glob("/proc/tty/driver/serial*"))
        return "DTR" in re.search("^1:.*", status, re.M)[0]

    def lower_dtr(self):
        """Without HUPCL no close lowers it again, so that even a brief open shows."""
        port = self.open(UART)
        port.stty("9600 -hupcl clocal")
        fcntl.ioctl(port.fd, termios.TIOCMBIC, struct.pack("i", termios.TIOCM_DTR))
        return port

    def check_that_only_an_open_raises_it(self, statuses):
        for line, status in zip(["show ttyS1", "set ttyS1 --frame-gap modbus", "list",
                                 "enable ttyS1 --frame-gap 2ms", "reload", "hotplug ttyS1",
                                 "show ttyS1", "detach ttyS1", "disable ttyS1"], statuses):
            self.assertEqual((line, ringctl(*line.split()).returncode, self.dtr()),
                             (line, status, False))
        self.close(self.open(UART))
        self.assertTrue(self.dtr())

    def test_stays_low_on_a_closed_port(self):
        self.close(self.lower_dtr())
        self.check_that_only_an_open_raises_it([5, 5, 0, 0, 0, 0, 0, 5, 0])

    def test_stays_low_on_an_open_port(self):
        self.do("enable ttyS1")
        self.lower_dtr()
        self.check_that_only_an_open_raises_it([0] * 9)


class List(RulesTest):
    def test_how_each_got_there_and_its_loss(self):
        attached = self.pty(N_RING)
        self.do("enable pty --ring-size 4k")
        born = self.new_pty()
        born.stty("-echo")
        born.send(b"x" * 5000 + b"\n")
        lost = 5001 - len(read_until(born.fd, b"\n"))
        self.assertEqual([" ".join(line.split()) for line in self.do("list").splitlines()], [
            "rules", "pty --ring-size 4KiB", "terminals on n_ring",
            f"{attached.path[5:]} attached --ring-size 64KiB",
            f"{born.path[5:]} by rule --ring-size 4KiB LOSS: input_dropped {lost}"])

    def test_a_port_that_another_discipline_has_taken(self):
        self.do("enable ttyS1")
        port = self.open(UART)
        self.assertEqual(self.listing()["taken"], [])
        port.set_ldisc(N_NULL)
        self.addCleanup(port.set_ldisc, N_TTY)
        self.assertRegex(self.do("list"), r"another discipline.*\n  ttyS1 +n_null \(27\)\n")
        self.assertEqual(self.listing()["taken"],
                         [{"device": UART, "ldisc": N_NULL, "ldisc_name": "n_null"}])

    def test_ptys_of_the_same_number_can_be_told_apart(self):
        def names(**options):
            return re.findall(r"^  (\S+) +by rule.*?(instance \d+|$)", self.do("list", **options),
                              re.M)

        self.do("enable pty")
        other = f"{self.directory}/pts"
        os.mkdir(other)
        self.mount("-t", "devpts", "-o", "newinstance", "none", other)
        self.assertEqual(self.new_pty().path, "/dev/pts/0")
        self.open(f"{other}/ptmx")
        contained = self.spawn(["unshare", "-m", "sh", "-c", "mount -t devpts none /dev/pts && "
                                "exec 3<>/dev/pts/ptmx && echo ready && exec sleep 1000"],
                               stdout=subprocess.PIPE)
        read_until(contained.stdout.fileno(), b"ready")
        paths = ["/dev/pts/0", f"/proc/{contained.pid}/root/dev/pts/0", f"{other}/0"]
        self.assertEqual(names(), [(path.removeprefix("/dev/"), "") for path in paths])
        self.assertEqual([each["device"] for each in self.listing()["terminals"]], paths)
        self.assertEqual(len(set(names(**NOBODY))), 3)

    def test_a_plain_user_sees_only_their_own_counters(self):
        self.do("enable all")
        theirs, others = self.new_pty(), self.new_pty()
        self.open(UART)
        os.chown(theirs.path, NOBODY["user"], -1)
        theirs.send(b"a\n")
        eventually(theirs.readable)
        self.assertEqual({terminal["device"]: terminal.get("counters", {}).get("bytes_in")
                          for terminal in self.listing(**NOBODY)["terminals"]},
                         {theirs.path: 2, others.path: None, UART: None})
        for line in "show ttyS1", "set ttyS1 --retype on", "detach ttyS1":
            self.refuses(6, "no permission", line, **NOBODY)


main()
