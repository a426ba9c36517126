#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Each error names its cause and its cure, and leaves the port as it was."""

import fcntl
import os
import stat
import subprocess
import tempfile
import termios

from support import (DEFAULTS, N_RING, N_TTY, NOBODY, OPEN_FLAGS, RINGCTL, TIOCVHANGUP, Port,
                     Test, eventually, read_file, write_file)
from tap import main

N_NULL = 27
NEED_ATTACHED = [["show"], ["detach"], ["frames"], ["set", "--retype", "on"]]
ALL = [["attach"], *NEED_ATTACHED]


class Errors(Test):
    def all_fail(self, commands, device, status, pattern, **options):
        for command in commands:
            self.fails(status, pattern, *command, device, **options)

    def set_for_now(self, path, value):
        self.addCleanup(write_file, path, read_file(path))
        write_file(path, value)

    def shared_pty(self, ldisc=N_TTY):
        port = self.pty(ldisc)
        os.chmod(port.path, 0o666)
        return port


class Device(Errors):
    def test_missing(self):
        self.all_fail(ALL, "ttyUSB9", 4, "/dev/ttyUSB9 does not exist.*plugged in")

    def test_not_a_terminal(self):
        os.mkfifo("/tmp/fifo")
        self.addCleanup(os.unlink, "/tmp/fifo")
        self.all_fail(ALL, "/dev/null", 4, "is not a terminal; name a serial port")
        for path in "/tmp", "/tmp/fifo", "VERSION":
            self.fails(4, f"{path} is not a terminal", "attach", path)

    def test_no_hardware(self):
        os.mknod("/dev/ttyS20", stat.S_IFCHR | 0o600, os.makedev(4, 84))
        self.addCleanup(os.unlink, "/dev/ttyS20")
        self.all_fail(ALL, "ttyS20", 4, "no working device")
        self.replace_file("/sys/class/tty/ttyS1/type", "0\n")
        self.fails(4, "no working device", "show", "ttyS1")

    def test_hung_up_but_still_held(self):
        port = self.uart()
        port.set_ldisc(N_RING)
        fcntl.ioctl(port.fd, TIOCVHANGUP)
        self.assertEqual(port.show()["ldisc"], N_RING)

    def test_an_alias_keeps_its_name(self):
        with open(os.open("/dev/console", OPEN_FLAGS)) as file:
            console = Port("/dev/console", file.fileno(), None)
            console.set_ldisc(N_RING)
            shown = console.show()
            console.set_ldisc(N_TTY)
        self.assertEqual(shown["device"], "/dev/console")

    def test_virtual_console(self):
        self.all_fail([["show"]], "/dev/tty62", 4, "ringctl enable /dev/tty62")
        self.fails(4, "closed, so there is nothing to detach", "detach", "/dev/tty62")
        for device in "/dev/tty1", "/dev/tty0":
            self.fails(4, "virtual console.*ringctl enable console", "attach", device)
        with open(os.open("/dev/tty63", os.O_RDONLY | os.O_NOCTTY)) as console:
            self.fails(125, "/dev/tty63 is a virtual console", "run", "true", stdin=console)

    def test_not_attached(self):
        path = self.pty().path
        self.all_fail([["show"], ["set", "--retype", "on"]], path, 5,
                      f"not attached.*n_tty.*ringctl attach {path}")
        self.fails(5, "not attached.*n_tty, so there is nothing to detach$", "detach", path)
        self.fails(5, f"not attached.*: ringctl frames {path} --frame-gap 5ms$", "frames", path)

    def test_on_another_discipline(self):
        port = self.pty(N_NULL)
        self.fails(7, r"another discipline, n_null \(27\); stop", "attach", port.path)
        self.all_fail(NEED_ATTACHED, port.path, 5, "not attached.*n_null")
        self.assertEqual(port.ldisc(), N_NULL)

    def test_modbus_without_a_speed(self):
        port = self.pty()
        modes = port.modes()
        modes[4] = modes[5] = termios.B0
        termios.tcsetattr(port.fd, termios.TCSANOW, modes)
        self.fails(1, "no speed.*stty", "attach", port.path, "--frame-gap", "modbus")
        self.assertEqual(port.ldisc(), N_TTY)


class Permission(Errors):
    def test_opening(self):
        port = self.pty(N_RING)
        os.chmod(port.path, 0o660)
        self.all_fail(ALL, port.path, 6, "no permission.*join the group tty", **NOBODY)
        os.chmod(port.path, 0o600)
        self.fails(6, "no permission.*run as root$", "show", port.path, **NOBODY)

    def test_a_conf_file_that_only_systemd_may_read(self):
        port = self.shared_pty()
        conf = f"/tmp/{os.path.basename(port.path)}.conf"
        write_file(conf, "OPTIONS=--ring-size 8k\n")
        self.addCleanup(os.unlink, conf)
        os.chmod(conf, 0o600)
        self.start("attach", port.path, "--config", "/tmp/", env={"OPTIONS": "--ring-size 8k"},
                   **NOBODY)
        self.comes_back(port, DEFAULTS | {"ring_size": 8192})

    def test_exclusive_use(self):
        port = self.shared_pty(N_RING)
        fcntl.ioctl(port.fd, termios.TIOCEXCL)
        self.fails(7, "exclusive use", "show", port.path, **NOBODY)

    def test_an_ordinary_user_may_attach(self):
        self.works("run", "--ring-size", "1M", "true", stdin=self.pty().fd, **NOBODY)

    def test_large_ring_leaves_even_the_input(self):
        port = self.shared_pty()
        port.send(b"typed\n")
        eventually(port.readable)
        cause = "2MiB needs CAP_SYS_RESOURCE.*1MiB or less"
        self.fails(6, cause, "attach", port.path, "--ring-size", "2M", **NOBODY)
        self.fails(125, cause, "run", "--ring-size", "2M", "true", stdin=port.fd, **NOBODY)
        self.assertEqual((port.ldisc(), port.readable()), (N_TTY, 6))

        port.set_ldisc(N_RING)
        self.fails(6, cause, "set", port.path, "--retype", "on", "--ring-size", "2M", **NOBODY)
        self.assertEqual(port.settings(), DEFAULTS)

    def test_large_ring_with_no_pty_to_try_it_on(self):
        port = self.shared_pty()
        self.addCleanup(os.chmod, "/dev/ptmx", 0o666)
        os.chmod("/dev/ptmx", 0o600)
        self.fails(6, "CAP_SYS_RESOURCE", "attach", port.path, "--ring-size", "2M", **NOBODY)
        self.assertEqual(port.ldisc(), N_TTY)

    def test_privileged_only(self):
        port = self.shared_pty()
        self.set_for_now("/sys/module/n_ring/parameters/privileged_only", "1")
        self.fails(6, "privileged_only.*run as root", "attach", port.path, **NOBODY)
        self.assertEqual(port.ldisc(), N_TTY)


class OldModule(Errors):
    def test_the_setting_that_it_lacks_is_named(self):
        port = self.pty(N_RING)
        env = {"LD_PRELOAD": os.path.abspath("build/selftests/ringctl/old_module.so")}
        enable = "enable", "ttyS1", "--runtime", "--datagram=on"
        for setting in ("--discard=off", "--turnaround=modbus", "--turnaround=1ms", "--rx-batch=8",
                        "--output-delay=1ms", "--output-line-delay=1ms", "--rx-latency=1ms"):
            why = f"{setting.split('=')[0]} needs a newer n_ring module.*reboot"
            self.fails(3, why, "set", port.path, "--datagram=on", setting, env=env)
            self.fails(3, why, *enable, setting, env=env)
        for option in "--no-dtr-rts", "--format=8E1", "--flow=none":
            self.fails(3, f"{option.split('=')[0]} needs a newer", *enable, option, env=env)


class Module(Errors):
    def setUp(self):
        self.load = f"/sbin/insmod {os.environ['N_RING_KO']}"
        self.unload()
        self.addCleanup(subprocess.run, self.load.split(), check=True)
        self.addCleanup(self.unload)
        self.autoload_by("exit 1")

    def unload(self):
        eventually(lambda: not os.path.exists("/sys/module/n_ring") or
                   not subprocess.run(["rmmod", "n_ring"], capture_output=True).returncode)

    def autoload_by(self, command):
        """Stands in for modprobe, since the module is not installed here."""
        write_file("/tmp/modprobe", f'#!/bin/sh\n[ "$3" = tty-ldisc-29 ] && {command}\n')
        os.chmod("/tmp/modprobe", 0o755)
        self.set_for_now("/proc/sys/kernel/modprobe", "/tmp/modprobe")

    def test_not_loaded(self):
        port = self.pty()
        self.all_fail(ALL, port.path, 3, "not loaded")
        self.fails(125, "not loaded", "run", "true", stdin=port.fd)

    def test_modprobe_is_advised_only_if_it_would_find_the_module(self):
        root = tempfile.mkdtemp()
        modules = f"{root}/lib/modules/{os.uname().release}"
        os.makedirs(modules)
        for path in "/dev", "/proc", "/lib64", "/lib/x86_64-linux-gnu", os.path.dirname(RINGCTL):
            os.makedirs(root + path)
            self.mount("--bind", path, root + path)
        for listed, advice in {"updates/dkms/n_ring.ko.xz": "modprobe n_ring$",
                               "kernel/fuse.ko": "linux-headers-.*dkms status.*signs"}.items():
            write_file(f"{modules}/modules.dep", f"{listed}:\n")
            self.fails(3, advice, "watch", "ttyS1", preexec_fn=lambda: os.chroot(root))

    def test_kernel_too_old(self):
        for words in ["show", self.pty().path], ["watch", "ttyS1"]:
            result = subprocess.run(["setarch", "--uname-2.6", RINGCTL, *words],
                                    capture_output=True, text=True)
            self.assertEqual(result.returncode, 3)
            self.assertRegex(result.stderr, r"Linux 2\.6.* is too old.*6\.1 or later")

    def test_loaded_on_demand_only_for_those_who_may(self):
        port = self.shared_pty()
        self.autoload_by(self.load)
        self.set_for_now("/proc/sys/dev/tty/ldisc_autoload", "0")
        self.fails(3, "not loaded", "attach", port.path, **NOBODY)
        self.attach(port)
        self.assertEqual(port.ldisc(), 29)

    def test_found_under_another_number(self):
        port = self.pty()
        self.autoload_by(f"{self.load} ldisc=10")
        self.attach(port)
        self.assertEqual((port.ldisc(), port.show()["ldisc"]), (10, 10))

    def test_number_taken(self):
        port = self.pty()
        self.replace_file("/proc/tty/ldiscs", "n_tty       0\nn_other    29\n")
        self.all_fail(ALL, port.path, 3, "n_other, has its number 29.*ldisc=")

    def test_no_proc(self):
        port = self.pty()
        self.mount("-t", "tmpfs", "none", "/proc/tty")
        self.fails(1, "cannot read /proc/tty/ldiscs.*mount /proc", "show", port.path)


main()
