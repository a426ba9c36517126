# SPDX-License-Identifier: GPL-2.0
"""In the guest: ways to reach a terminal as its user would."""

import fcntl
import os
import select
import struct
import subprocess
import tempfile
from pathlib import Path

import pexpect
from support import WAIT_MAX, eventually, read_until

LONG_LINE = "x" * 5999 + "\n"
COUNT_A_LINE = "head -n 1 | wc -c"
UI_SET_EVBIT, UI_SET_KEYBIT = 0x40045564, 0x40045565
UI_DEV_SETUP, UI_DEV_CREATE = 0x405C5503, 0x5501
EV_SYN, EV_KEY = 0, 1
# Rows of a US keyboard, by the code of each one's first key.
ROWS = {2: "1234567890-=\b", 16: "qwertyuiop[]\n", 30: "asdfghjkl;", 44: "zxcvbnm,./", 57: " "}
KEYS = {key: first + place for first, row in ROWS.items() for place, key in enumerate(row)}


def output_of(command: str, typed: str = "") -> str:
    return subprocess.run(command, shell=True, input=typed, stdout=subprocess.PIPE, text=True,
                          check=True, timeout=5 * WAIT_MAX).stdout


def delivered_by_pexpect() -> int:
    child = pexpect.spawn("sh", ["-c", COUNT_A_LINE], timeout=WAIT_MAX)
    child.delaybeforesend = None
    child.send(LONG_LINE)
    return int(child.read().split()[-1].lstrip(b"x\a"))


def delivered_by_tmux() -> int:
    count = Path(tempfile.mkdtemp()) / "count"
    output_of(f"tmux new -d '{COUNT_A_LINE} >{count}' \\; load-buffer - \\; paste-buffer",
              LONG_LINE)
    eventually(lambda: count.exists() and count.read_text())
    return int(count.read_text())


def delivered_by_ssh() -> int:
    shown = output_of(f"ssh -qtt -o StrictHostKeyChecking=no 127.0.0.1 '{COUNT_A_LINE}'", LONG_LINE)
    return int(shown.split()[-1].lstrip("x\a"))


class VirtualConsole:
    """tty1, with a keyboard plugged in."""

    path = "/dev/tty1"

    def __init__(self) -> None:
        output_of("modprobe uinput 2>/dev/null || test -c /dev/uinput")
        self.fd = os.open("/dev/uinput", os.O_WRONLY)
        fcntl.ioctl(self.fd, UI_SET_EVBIT, EV_KEY)
        for code in KEYS.values():
            fcntl.ioctl(self.fd, UI_SET_KEYBIT, code)
        fcntl.ioctl(self.fd, UI_DEV_SETUP, struct.pack("4H80sI", 0, 0, 0, 0, b"keyboard", 0))
        fcntl.ioctl(self.fd, UI_DEV_CREATE)

    def type(self, text: str) -> None:
        for key in text:
            for event in (EV_KEY, KEYS[key], 1), (EV_KEY, KEYS[key], 0), (EV_SYN, 0, 0):
                os.write(self.fd, struct.pack("llHHi", 0, 0, *event))

    def wait_for(self, prompt: str) -> None:
        """Until the screen ends with it."""
        eventually(lambda: Path("/dev/vcs1").read_bytes().rstrip().endswith(prompt.encode()))


class SerialLine:
    """The far end of ttyS4."""

    path = "/dev/ttyS4"

    def __init__(self) -> None:
        eventually(lambda: "agetty" in output_of("ps -o comm= -t ttyS4 || true"))
        self.fd = os.open("/dev/ttyS5", os.O_RDWR | os.O_NOCTTY)
        eventually(self.answers)
        self.type("\n")

    def answers(self) -> bool:
        """A getty that is starting discards keys, and its first prompt may be gone."""
        self.type("\n")
        seen = b""
        while select.select([self.fd], [], [], 3)[0]:
            seen += os.read(self.fd, 4096)
        return seen.endswith(b"login: ")

    def type(self, text: str) -> None:
        os.write(self.fd, text.replace("\n", "\r").replace("\b", "\x7f").encode())

    def wait_for(self, prompt: str) -> None:
        read_until(self.fd, prompt.encode())


def log_in(terminal: VirtualConsole | SerialLine) -> None:
    for prompt, answer in ("login:", "tester\n"), ("Password:", "secret\n"):
        terminal.wait_for(prompt)
        terminal.type(answer)
    terminal.wait_for("$")


def make_a_file(terminal: VirtualConsole | SerialLine) -> None:
    """By a command that needs editing, which dash leaves to the line discipline."""
    file = Path(f"/tmp/typed-{os.getpid()}-{terminal.path[-1]}")
    terminal.type(f"toucx\bh {file}\n")
    eventually(file.exists)


def log_out(terminal: VirtualConsole | SerialLine) -> None:
    terminal.type("exit\n")
    terminal.wait_for("login:")
    os.close(terminal.fd)
