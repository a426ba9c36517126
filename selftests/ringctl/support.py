# SPDX-License-Identifier: GPL-2.0
"""Ports to try ringctl on, and ways to run it and wait for it."""

import contextlib
import fcntl
import json
import os
import select
import socket
import struct
import subprocess
import termios
import time
import tty
import unittest

RINGCTL = os.path.abspath(os.environ.get("N_RING_RINGCTL", "build/tools/ringctl"))
N_TTY = 0
N_RING = int(os.environ.get("N_RING_LDISC", 29))
TIOCVHANGUP = 0x5437
TRIGGER = "/sys/class/tty/ttyS1/rx_trig_bytes"
DEFAULTS = {"ring_size": 65536, "vtime_unit_us": 100000, "frame_gap_us": 0,
            "retype": False, "drop_own_echo": False, "frame_break": False, "datagram": False,
            "discard": True, "turnaround_us": 0, "modbus_turnaround": False,
            "output_delay_us": 0, "output_line_delay_us": 0, "rx_batch": 0, "rx_latency_us": 0}
NOBODY = {"user": 65534, "group": 65534, "extra_groups": []}
# Only a failing test waits this long.
WAIT_MAX = 60
OPEN_FLAGS = os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK


def eventually(condition):
    deadline = time.monotonic() + WAIT_MAX
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came true")
        time.sleep(0.01)


def read_until(fd, ending):
    seen = b""
    while ending not in seen:
        assert select.select([fd], [], [], WAIT_MAX)[0], (ending, seen)
        more = os.read(fd, 4096)
        assert more, (ending, seen)
        seen += more
    return seen


def read_file(path):
    with open(path) as file:
        return file.read().strip()


def write_file(path, text):
    with open(path, "w") as file:
        file.write(text)


def stat_of(pid):
    """The fields of proc_pid_stat(5) from the state on."""
    return read_file(f"/proc/{pid}/stat").rpartition(")")[2].split()


def ringctl(*arguments, **options):
    options.setdefault("stdin", subprocess.DEVNULL)
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([RINGCTL, *arguments], stderr=subprocess.PIPE,
                          text=True, timeout=WAIT_MAX, **options)


class Port:
    """A terminal that the test holds open, and its far end."""

    def __init__(self, path, fd, far):
        self.path, self.fd, self.far = path, fd, far

    def close(self):
        os.close(self.fd)
        self.unplug()

    def unplug(self):
        if self.far is not None:
            os.close(self.far)
        self.far = None

    def number(self, request):
        return struct.unpack("i", fcntl.ioctl(self.fd, request, bytes(4)))[0]

    def ldisc(self):
        return self.number(termios.TIOCGETD)

    def readable(self):
        return self.number(termios.FIONREAD)

    def set_ldisc(self, number):
        fcntl.ioctl(self.fd, termios.TIOCSETD, struct.pack("i", number))

    def modes(self):
        return termios.tcgetattr(self.fd)

    def stty(self, words):
        subprocess.run(["stty", *words.split()], stdin=self.fd, check=True)

    def send(self, data):
        while data:
            assert select.select([], [self.far], [], WAIT_MAX)[1]
            data = data[os.write(self.far, data):]

    def hang_up(self):
        fcntl.ioctl(self.fd, TIOCVHANGUP)
        self.reopen()

    def reopen(self):
        dead, self.fd = self.fd, os.open(self.path, OPEN_FLAGS)
        os.close(dead)

    def show(self):
        result = ringctl("show", self.path, "--json")
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    def settings(self):
        return self.show()["settings"]


class Test(unittest.TestCase):
    def pty(self, ldisc=N_TTY):
        far, fd = os.openpty()
        port = Port(os.ttyname(fd), fd, far)
        self.addCleanup(port.close)
        port.set_ldisc(ldisc)
        return port

    def uart(self, words="9600"):
        port = Port("/dev/ttyS1", os.open("/dev/ttyS1", OPEN_FLAGS),
                    os.open("/dev/ttyS2", OPEN_FLAGS))
        self.addCleanup(port.close)
        tty.setraw(port.far)
        port.set_ldisc(N_TTY)
        port.stty(f"sane ixon clocal cs8 -parenb -cstopb {words}")
        write_file(TRIGGER, "8")
        return port

    def spawn(self, command, **options):
        options.setdefault("stdin", subprocess.DEVNULL)
        process = subprocess.Popen(command, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def start(self, *arguments, **options):
        options.setdefault("stdout", subprocess.PIPE)
        return self.spawn([RINGCTL, *arguments], stderr=subprocess.PIPE,
                          text=True, **options)

    def attach(self, port, *settings, address="/tmp/notify", env=(), **options):
        """Starts a holder, and waits for it as systemd would."""
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.bind(address.replace("@", "\0"))
            manager.settimeout(WAIT_MAX)
            try:
                holder = self.start("attach", port.path, *settings, **options,
                                    env=dict(env, NOTIFY_SOCKET=address))
                self.assertEqual(manager.recv(100), b"READY=1")
            finally:
                if address[0] == "/":
                    os.unlink(address)
        return holder

    def comes_back(self, port, settings):
        """Waits for a holder to put the port on n_ring again, with those settings."""
        def found():
            return port.settings() if port.ldisc() == N_RING else "another discipline"
        with contextlib.suppress(TimeoutError):
            eventually(lambda: found() == settings)
        self.assertEqual(found(), settings)

    def ends(self, process, status):
        """Waits for a process, and returns what it said on stderr."""
        errors = process.communicate(timeout=WAIT_MAX)[1]
        self.assertEqual(process.returncode, status, errors)
        return errors

    def works(self, *arguments, **options):
        result = ringctl(*arguments, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def fails(self, status, pattern, *arguments, **options):
        """The command gives that status, one line on stderr and no output."""
        result = ringctl(*arguments, **options)
        self.assertEqual(result.returncode, status, (arguments, result.stderr))
        self.assertRegex(result.stderr, rf"\Aringctl: .*{pattern}.*\n\Z")
        self.assertFalse(result.stdout)

    def mount(self, *arguments):
        subprocess.run(["mount", *arguments], check=True)
        self.addCleanup(subprocess.run, ["umount", "-l", arguments[-1]], check=True)

    def replace_file(self, path, text, mode=0o644):
        """Lays a file of the test's own over one of the guest's."""
        stand_in = f"/tmp/stand-in.{os.path.basename(path)}"
        write_file(stand_in, text)
        os.chmod(stand_in, mode)
        self.mount("--bind", stand_in, path)
