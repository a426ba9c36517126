# SPDX-License-Identifier: GPL-2.0
"""One QEMU process, and the PC: its hardware, its channels and its boot snapshot."""

import contextlib
import ctypes
import fcntl
import hashlib
import json
import os
import select
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import initramfs
from cable import Cable
from cache import cached

QEMU = "qemu-system-x86_64"
INIT = Path(__file__).resolve().with_name("init")
DRIVERS = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p"]
ICOUNT = ["-icount", "shift=0,sleep=off"]
BOOT_TIMEOUT = 600
QMP_TIMEOUT = 120
PR_SET_PDEATHSIG = 1
# I/O address and interrupt. No two share a line: ISA interrupts are edges.
UARTS = {"ttyS0": (0x3f8, 4), "ttyS1": (0x2f8, 3),
         "ttyS2": (0x3e8, 6), "ttyS3": (0x2e8, 7)}
CONSOLE = "ttyS3"
PORTS = ["control", "stdout", "stderr"]
# What a guest can have plugged in. A cable joins each to the virtio port NAME-far.
PLUGGABLE: dict[str, dict[str, Any]] = {
    "ftdi": {"driver": "usb-serial", "port": "1", "always-plugged": True},
    "hvc": {"driver": "virtconsole"}}
FAR_ENDS = [f"{name}-far" for name in PLUGGABLE]
COMMON_KERNEL_ARGS = [
    "loglevel=5", "log_buf_len=4M", "panic=-1", "oops=panic", "sysrq_always_enabled",
    "nokaslr", "mitigations=off", "cryptomgr.notests", "printk.devkmsg=on",
    # A busy host stalls a guest at will; none of that is the guest's fault.
    "nowatchdog", "rcupdate.rcu_cpu_stall_timeout=300"]
KERNEL_ARGS = [f"console={CONSOLE},115200", *COMMON_KERNEL_ARGS, "kunit.enable=1",
               "dummy_hcd.num=2", "no_timer_check", "tsc=reliable"]


class GuestError(Exception):
    """The guest failed, as opposed to the command that it ran."""


def kvm_works() -> bool:
    """Some virtual machines have a /dev/kvm that cannot run an ordinary kernel."""
    flags = Path("/proc/cpuinfo").read_text().split()
    return os.access("/dev/kvm", os.R_OK | os.W_OK) and ("vmx" in flags or "svm" in flags)


@dataclass
class Hardware:
    kernel: Path
    cpus: int
    memory: int
    icount: bool
    kernel_args: str

    @property
    def kvm(self) -> bool:
        return not self.icount and kvm_works()

    def options(self) -> list[str]:
        """All the options that must match between snapshot and restore."""
        kernel_args = KERNEL_ARGS + [self.kernel_args]
        # The default PC computes its interrupt routes in AML, for minutes under KASAN.
        options = ["-machine", "q35,sata=off,smbus=off",
                   "-smp", str(self.cpus), "-m", str(self.memory)]
        if self.kvm:
            options += ["-accel", "kvm", "-cpu", "host"]
        else:
            options += ["-accel", "tcg", "-cpu", "qemu64,+rdrand"]
        if self.icount:
            options += ICOUNT
            kernel_args.append("sysctl.kernel.hung_task_timeout_secs=0")
        for name, (address, irq) in UARTS.items():
            options += ["-device",
                        f"isa-serial,chardev={name},iobase={address},irq={irq}"]
        options += ["-device", "virtio-serial-pci,max_ports=6",
                    "-device", "qemu-xhci,p2=1,p3=0"]
        for name in PORTS + FAR_ENDS:
            options += ["-device", f"virtserialport,chardev={name},name={name}"]
        for name in "root", "results":
            options += ["-device",
                        f"virtio-9p-pci,fsdev={name},mount_tag={name}"]
        return options + ["-kernel", str(self.kernel / "vmlinuz"),
                          "-append", " ".join(kernel_args)]


def die_with_parent() -> None:
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


class Qemu:
    """A running QEMU, with no network. `channels` has our end of what the guest talks through."""

    channels: dict[str, socket.socket]
    console: str
    breakable: tuple[str, ...]  # the ports that can be made to receive a break

    def __init__(self, command: list[str], chardevs: dict[str, socket.socket],
                 terminal: bool = False) -> None:
        if shutil.which(command[0]) is None:
            raise GuestError(f"{command[0]} is missing: run 'make setup'")
        self.monitor, monitor_end = socket.socketpair()
        chardevs = chardevs | {"qmp": monitor_end}
        command = [*command, "-nodefaults", "-display", "none", "-nic", "none", "-no-reboot",
                   "-mon", "qmp,mode=control"]
        for name, end in chardevs.items():
            command += ["-chardev", f"socket,id={name},fd={end.fileno()}"]
        self.process = subprocess.Popen(
            command, pass_fds=[end.fileno() for end in chardevs.values()],
            stdin=None if terminal else subprocess.DEVNULL,
            preexec_fn=die_with_parent)
        for end in chardevs.values():
            end.close()

        self.monitor.settimeout(QMP_TIMEOUT)
        self.replies = self.monitor.makefile()
        self.qmp("qmp_capabilities")

    def qmp(self, command: str, **arguments: Any) -> Any:
        request = {"execute": command, "arguments": arguments}
        with contextlib.suppress(OSError):
            self.monitor.sendall(json.dumps(request).encode())
            for line in self.replies:
                message = json.loads(line)
                if "error" in message:
                    raise GuestError(f"{command}: {message['error']['desc']}")
                if "return" in message:
                    return message["return"]
        raise GuestError(f"QEMU did not answer {command}")

    def stop(self) -> None:
        # Asked nicely, QEMU restores the terminal.
        with contextlib.suppress(GuestError):
            self.qmp("quit")
        try:
            self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


class Machine(Qemu):
    """A running PC. Its channels are the virtio ports and the console. With
    `terminal`, ttyS0 is this process's standard input and output.
    """

    console = CONSOLE
    breakable = "ttyS0", "ttyS1", "ttyS2", "ftdi"

    def __init__(self, hardware: Hardware, results: Path, extra: list[str],
                 terminal: bool = False) -> None:
        self.channels = {}
        theirs: dict[str, socket.socket] = {}
        for name in PORTS + [CONSOLE]:
            self.channels[name], theirs[name] = socket.socketpair()
        theirs["ttyS1"], theirs["ttyS2"] = socket.socketpair()
        self.cables = {name: Cable() for name in PLUGGABLE}
        for name, cable in self.cables.items():
            theirs[name], theirs[f"{name}-far"] = (plug.dup() for plug in cable.plugs)

        results_option = str(results).replace(",", ",,")
        super().__init__([
            QEMU, *hardware.options(), *extra, "-chardev",
            "stdio,id=ttyS0,signal=off,mux=on" if terminal else "null,id=ttyS0",
            "-echr", "0x1d",
            "-fsdev", "local,id=root,path=/,security_model=none,readonly=on,"
            "multidevs=remap",
            "-fsdev",
            f"local,id=results,path={results_option},security_model=none"], theirs, terminal)

    def plug(self, name: str) -> None:
        self.cables[name].clear()
        self.qmp("device_add", id=name, chardev=name, **PLUGGABLE[name])

    def wait_until_booted(self) -> None:
        control, console = self.channels["control"], self.channels[CONSOLE]
        deadline = time.monotonic() + BOOT_TIMEOUT
        log = b""
        while time.monotonic() < deadline:
            ready = select.select([control, console], [], [], 1)[0]
            if console in ready and (data := console.recv(1 << 16)):
                log += data
            elif control in ready:
                if control.recv(len("ready\n"), socket.MSG_WAITALL):
                    return
                break
        self.stop()
        raise GuestError("the kernel did not boot:\n" +
                         log.decode(errors="replace"))

    def save(self, snapshot: Path) -> None:
        partial = snapshot.with_suffix(".partial")
        self.qmp("stop")
        self.qmp("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
        self.qmp("migrate", uri=f"exec:cat >{shlex.quote(str(partial))}")
        while (status := self.qmp("query-migrate")["status"]) != "completed":
            if status == "failed":
                raise GuestError(f"could not write {partial}")
            time.sleep(0.05)
        self.stop()
        partial.rename(snapshot)

    def resume(self) -> None:
        while self.qmp("query-status")["status"] == "inmigrate":
            time.sleep(0.02)
        self.qmp("cont")


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def start(hardware: Hardware, results: Path, extra: list[str],
          terminal: bool) -> Machine:
    """A machine whose init is waiting for its job."""
    qemu = shutil.which(QEMU)
    if qemu is None:
        raise GuestError(f"{QEMU} is missing: run 'make setup'")
    directory = hardware.kernel / "boot"
    directory.mkdir(exist_ok=True)
    archive = directory / f"{digest(INIT.read_text())}.cpio"
    initrd = ["-initrd", str(archive)]
    key = digest(hardware.options(), initrd, os.stat(qemu).st_mtime)
    snapshot = directory / f"{key}.snapshot"

    with archive.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not archive.exists():
            initramfs.build(hardware.kernel, archive, DRIVERS, {
                Path("/init"): INIT, Path("/bin/busybox"): cached("busybox") / "busybox"})

    if hardware.kvm:
        machine = Machine(hardware, results, initrd + extra, terminal)
        machine.wait_until_booted()
        return machine

    # An emulated boot takes many seconds, and restoring one a fraction of one.
    with snapshot.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not snapshot.exists():
            print(f"guest: booting {hardware.kernel.name}, for a snapshot that "
                  "later runs start from", file=sys.stderr)
            machine = Machine(hardware, results, initrd)
            machine.wait_until_booted()
            machine.save(snapshot)
    incoming = ["-incoming", f"exec:cat {shlex.quote(str(snapshot))}"]
    machine = Machine(hardware, results, initrd + incoming + extra, terminal)
    machine.resume()
    return machine
