#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What a holder does for its port, and what becomes of a port that a rule has put on n_ring."""

import contextlib
import fcntl
import json
import os
import subprocess
import termios
import tty

from support import (DEFAULTS, N_TTY, NOBODY, OPEN_FLAGS, RINGCTL, Port, Test,
                     eventually, read_file, read_until, write_file)
from tap import main

N_SLIP = 1
TIOCGEXCL = 0x80045440
CONF = "/tmp/holding.conf"


@contextlib.contextmanager
def as_nobody():
    os.seteuid(NOBODY["user"])
    try:
        yield
    finally:
        os.seteuid(0)


def sleeps_of(process):
    status = read_file(f"/proc/{process.pid}/status")
    return int(status.partition("\nvoluntary_ctxt_switches:")[2].split()[0])


class Holding(Test):
    def vacant_uart(self, **options):
        """A held port that the test can look at, but that no program has open."""
        port = self.uart()
        os.chmod(port.path, options.pop("mode", 0o666))
        self.addCleanup(os.chmod, port.path, 0o600)
        holder = self.attach(port, address="@notify", **options)
        user, port.fd = port.fd, os.open(port.path, os.O_ACCMODE | os.O_NOCTTY | os.O_NONBLOCK)
        os.close(user)
        return port, holder

    def exclusive_mode_ends_with_its_program(self, port, holder):
        program = os.open(port.path, OPEN_FLAGS)
        fcntl.ioctl(program, termios.TIOCEXCL)
        # Another's close makes the holder look, and it is done when it has slept again.
        for _ in range(2):
            slept = sleeps_of(holder)
            os.close(os.open(port.path, OPEN_FLAGS))
            eventually(lambda: sleeps_of(holder) > slept)
        with as_nobody():
            self.assertRaisesRegex(OSError, "busy", os.open, port.path, os.O_RDONLY | os.O_NOCTTY)
        os.close(program)
        eventually(lambda: not port.number(TIOCGEXCL))
        with as_nobody():
            os.close(os.open(port.path, os.O_RDONLY | os.O_NOCTTY))

    def test_exclusive_mode_ends_with_its_program(self):
        self.exclusive_mode_ends_with_its_program(*self.vacant_uart())

    def test_exclusive_mode_ends_where_the_holder_may_only_read(self):
        self.exclusive_mode_ends_with_its_program(*self.vacant_uart(mode=0o644, **NOBODY))

    def test_nothing_is_echoed_until_a_program_comes(self):
        port, _ = self.vacant_uart()
        port.send(b"$GPGGA\r")
        eventually(port.readable)
        program = os.open(port.path, OPEN_FLAGS)
        self.addCleanup(os.close, program)
        port.send(b"typed\r")
        self.assertEqual(read_until(port.far, b"typed\r\n"), b"typed\r\n")
        self.assertEqual(os.read(program, 100), b"$GPGGA\n")

    def test_settings_outlive_a_failed_change_of_discipline(self):
        subprocess.run(["qemu/modprobe", "slip"], check=True)
        port = self.pty()
        self.attach(port, "--ring-size", "1M")
        with as_nobody():
            self.assertRaises(PermissionError, port.set_ldisc, N_SLIP)
        self.comes_back(port, DEFAULTS | {"ring_size": 1 << 20})

    def test_stty_comes_before_the_modbus_gap_and_options_beat_the_file(self):
        port = self.uart()
        write_file(CONF, "STTY=4800 -echo\nOPTIONS=--frame-gap modbus --ring-size 1M --retype on\n")
        self.attach(port, "--config", CONF, "--ring-size", "8k")
        self.assertEqual(port.settings(),
                         DEFAULTS | {"frame_gap_us": 7292, "ring_size": 8192, "retype": True})
        self.assertFalse(port.modes()[3] & termios.ECHO)

    def test_bad_stty_names_its_line_and_changes_nothing(self):
        port = self.pty()
        modes = port.modes()
        write_file(CONF, "\nSTTY=-echo nonesuch\n")
        self.fails(1, f"{CONF}:2: .*invalid argument.*nonesuch", "attach", port.path,
                   "--config", CONF)
        write_file(CONF, "STTY=-echo\nOPTIONS=--ring-size 2M\n")
        os.chmod(port.path, 0o666)
        self.fails(6, "CAP_SYS_RESOURCE", "attach", port.path, "--config", CONF, **NOBODY)
        self.assertEqual((port.ldisc(), port.modes()), (N_TTY, modes))

    def test_hvc_keeps_its_stty_through_a_hangup(self):
        path = subprocess.check_output(["qemu/device", "plug", "hvc"], text=True).strip()
        write_file(CONF, "STTY=-echo\nOPTIONS=--ring-size 1M\n")
        port = Port(path, None, None)
        self.attach(port, "--config", CONF)
        port.fd = os.open(path, OPEN_FLAGS)
        self.addCleanup(port.close)
        self.assertFalse(port.modes()[3] & termios.ECHO)
        port.hang_up()
        self.comes_back(port, DEFAULTS | {"ring_size": 1 << 20})
        eventually(lambda: not port.modes()[3] & termios.ECHO)

    def test_uart_keeps_a_logins_termios_through_a_hangup(self):
        port = self.uart()
        write_file(CONF, "STTY=-echo\nOPTIONS=--ring-size 1M\n")
        holder = self.attach(port, "--config", CONF)
        port.stty("echo")
        port.hang_up()
        self.comes_back(port, DEFAULTS | {"ring_size": 1 << 20})
        holder.terminate()
        self.ends(holder, 0)
        self.assertTrue(port.modes()[3] & termios.ECHO)


class ByRule(Test):
    def enable(self, target):
        self.works("enable", target, "--runtime")
        self.addCleanup(self.works, "disable", target, "--runtime")

    def pty_with_input(self):
        self.enable("pty")
        port = self.pty()
        port.send(b"line\nhalf")
        read_until(port.far, b"half")
        return port

    def assert_nothing_lost(self, port):
        port.send(b"\n")
        self.assertEqual(read_until(port.fd, b"half\n"), b"line\nhalf\n")
        self.assertEqual((port.ldisc(), port.settings()), (N_TTY, DEFAULTS | {"discard": False}))

    def test_attach_loses_no_input(self):
        port = self.pty_with_input()
        holder = self.attach(port, "--ring-size", "1M")
        self.assertEqual((port.ldisc(), port.settings()["ring_size"]), (N_TTY, 1 << 20))
        holder.terminate()
        self.assertIn("on n_ring already", self.ends(holder, 0))
        self.assert_nothing_lost(port)

    def test_run_loses_no_input(self):
        port = self.pty_with_input()
        result = self.works("run", "--ring-size", "1M", RINGCTL, "show", port.path, "--json",
                            stdin=port.fd)
        self.assertEqual(json.loads(result.stdout)["settings"]["ring_size"], 1 << 20)
        self.assertEqual(result.stderr, "")
        self.assert_nothing_lost(port)

    def test_frames_loses_no_input(self):
        self.enable("pty")
        port = self.pty()
        tty.setraw(port.fd)
        port.send(b"early")
        eventually(port.readable)
        self.assertIn("|early|", self.works("frames", port.path, "--frame-gap", "5ms",
                                            "--count", "1").stdout)

    def test_holder_keeps_its_settings_through_a_hangup(self):
        port = self.pty_with_input()
        self.attach(port, "--ring-size", "1M")
        port.hang_up()
        eventually(lambda: port.settings()["ring_size"] == 1 << 20)
        self.assertEqual(port.ldisc(), N_TTY)

    def test_virtual_console_takes_n_ring_only_by_a_rule(self):
        self.fails(4, "only by a rule.*ringctl enable console", "attach", "/dev/tty62")
        self.enable("console")
        console = os.open("/dev/tty61", OPEN_FLAGS)
        self.addCleanup(os.close, console)
        self.assertIn('"retype": true', self.works("run", "--retype", "on", RINGCTL, "show",
                                                   "/dev/tty61", "--json", stdin=console).stdout)


main()
