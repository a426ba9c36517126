# SPDX-License-Identifier: GPL-2.0
"""An emulated ARM board: its hardware, and the files that it boots with.

A Raspberry Pi has no bus for virtio, and the host's programs could not run on
either board. So a job's files travel in the initramfs, and all that the guest
says comes over its console.
"""

import fcntl
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import initramfs
from cable import Cable
from machine import COMMON_KERNEL_ARGS, ICOUNT, Hardware, Qemu

TOP = Path(__file__).resolve().parent.parent
INIT = TOP / "qemu/board-init"
TEST_PROGRAM = re.compile(r"build/selftests/([\w-]+)/[\w-]+")
RINGCTL = Path("build/tools/ringctl")
MAKE_URGENT = Path("build/qemu/make-urgent")
LIBRARIES = "libc.so.6", "libm.so.6", "libgcc_s.so.1"


@dataclass
class Board:
    """`serials` names the UARTs in QEMU's order; selftests/lib/uarts.h has the same names."""

    name: str
    qemu: str
    triplets: list[str]  # its own first
    serials: list[str]
    console: str
    wire: tuple[str, str]
    options: list[str]
    drivers: list[str]
    unwanted_nodes: list[str]


BOARDS = {board.name: board for board in [
    Board("vexpress", "qemu-system-arm", ["arm-linux-gnueabihf"],
          serials=["ttyAMA0", "ttyAMA1", "ttyAMA2"], console="ttyAMA0",
          wire=("ttyAMA1", "ttyAMA2"),
          options=["-machine", "vexpress-a9", "-m", "1024",
                   "-audiodev", "none,id=mute", "-global", "pl041.audiodev=mute"],
          drivers=[], unwanted_nodes=[]),
    Board("raspi3", "qemu-system-aarch64", ["aarch64-linux-gnu", "arm-linux-gnueabihf"],
          serials=["ttyAMA0", "ttyS1"], console="ttyS1", wire=("ttyAMA0", "ttyUSB0"),
          # The CPUs that Linux does not start would spin.
          options=["-machine", "raspi3b", "-global", "bcm2837.enabled-cpus=1",
                   "-device", "usb-serial,chardev=ttyUSB0,always-plugged=on,port=1"],
          drivers=["phy_generic", "dwc2", "ftdi_sio"],
          # Bluetooth would take the PL011.
          unwanted_nodes=["/soc/serial@7e201000/bluetooth"])]}


def cross_build(board: Board, path: Path) -> Path:
    """The board's own build of what the host has at `path`, which lies in build/."""
    out = TOP / "build" / board.name
    built = out / path.relative_to("build")
    variables = f"O={built.parent}", f"CC={board.triplets[0]}-gcc"
    if path == RINGCTL:
        arguments = ["tools", *variables]
    elif path == MAKE_URGENT:
        arguments = ["qemu", *variables, str(built)]
    else:
        arguments = [f"selftests/{path.parent.name}", f"BOARD={board.name}", str(built)]
    out.mkdir(parents=True, exist_ok=True)
    with (out / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run(["make", "-s", "-C", *arguments], cwd=TOP, check=True,
                       env=os.environ | {"MAKEFLAGS": ""}, stdout=sys.stderr)
    return built


def named_files(board: Board, text: str, files: dict[Path, Path]) -> None:
    """Adds the files that a command names, and those that its scripts name in turn."""
    for word in re.findall(r"[\w./+-]+", text):
        path = RINGCTL if word == RINGCTL.name else Path(word)
        place = TOP / path
        if place in files or path.parts[:1] == ("/",) and not path.is_relative_to(TOP):
            continue
        if path == RINGCTL or TEST_PROGRAM.fullmatch(word):
            files[place] = cross_build(board, path)
        elif "/" in word and place.is_file():
            files[place] = place
            if (contents := place.read_bytes()).startswith(b"#"):
                named_files(board, re.sub(r"(?m)^\s*#.*", "", contents.decode()), files)


def job_files(board: Board, command: list[str], module: Path) -> dict[Path, Path]:
    """For each place in the guest, the host's file that goes there."""
    files = {path: path for path in module.rglob("*.ko")}
    files[Path("/bin", MAKE_URGENT.name)] = cross_build(board, MAKE_URGENT)
    for triplet in board.triplets:
        libraries = Path("/usr", triplet, "lib")
        files |= {Path("/lib", path.name): path for path in libraries.glob("ld-linux*")}
        files |= {Path("/lib", triplet, name): libraries / name for name in LIBRARIES}
    named_files(board, " ".join(command), files)
    return files


class BoardMachine(Qemu):
    """A board that is booting, and will run the job by itself."""

    def __init__(self, board: Board, hardware: Hardware, files: dict[Path, Path], script: str,
                 extra: list[str]) -> None:
        self.console = board.console
        self.breakable = board.wire
        ours, theirs = socket.socketpair()
        self.channels = {board.console: ours}
        plugs = (plug.dup() for plug in Cable().plugs)
        chardevs = {board.console: theirs, **dict(zip(board.wire, plugs))}

        kernel_args = [f"console={board.console},115200", "nr_cpus=1", "printk.time=0",
                       *COMMON_KERNEL_ARGS, hardware.kernel_args]
        options = [*board.options, *(ICOUNT if hardware.icount else []), *extra]
        for name in board.serials:
            options += ["-serial", f"chardev:{name}"]

        # QEMU has read these files by the time that it answers.
        with tempfile.TemporaryDirectory() as directory:
            job, archive, tree = (Path(directory, name) for name in ("job", "initramfs", "dtb"))
            job.write_text(f"{script}\nconsole={board.console} far={board.wire[1]}\n")
            initramfs.build(hardware.kernel, archive, board.drivers, {
                **files, Path("/init"): INIT, Path("/job"): job,
                Path("/bin/busybox"): hardware.kernel / "busybox"})
            shutil.copy(hardware.kernel / "board.dtb", tree)
            for node in board.unwanted_nodes:
                subprocess.run(["fdtput", "--remove", tree, node], check=True)
            super().__init__([
                board.qemu, *options, "-kernel", str(hardware.kernel / "vmlinuz"),
                "-dtb", str(tree), "-initrd", str(archive), "-append", " ".join(kernel_args)],
                chardevs)
