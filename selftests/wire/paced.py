# SPDX-License-Identifier: GPL-2.0
"""The paced UART, for tests in Python. uart/controls.c describes it."""

import collections
import os
import struct
import subprocess
from pathlib import Path

NEAR, FAR = "/dev/ttyW0", "/dev/ttyW1"
CONTROLS = Path("/sys/kernel/debug/paced_uart")
BYTE, BREAK, LINES, LOST = range(4)
LAYOUT = struct.Struct("QQIIBBBB4x")
Event = collections.namedtuple("Event", "start_ns end_ns baud cflag port kind value played")


def reset(bus=False):
    """Two PL011s, and an empty record."""
    if not CONTROLS.exists():
        subprocess.run(["selftests/wire/load-uart"], check=True)
    (CONTROLS / "reset").write_text("1")
    (CONTROLS / "bus").write_text(str(int(bus)))


def configure(port, **controls):
    for name, value in controls.items():
        (CONTROLS / str(port) / name).write_text(str(value))


def use_dma():
    """Makes port 0 a PL011 that sends and receives by DMA."""
    configure(0, fifosize=4096, tx_fifo=4096, rx_fifo=4096, rx_level=4096)
    (CONTROLS / "rx_dma").write_text("1")


def record():
    """Takes what has happened since the last call."""
    with open(CONTROLS / "record", "rb", buffering=0) as file:
        data = file.read(65536 * LAYOUT.size)
    events = [Event(*fields) for fields in LAYOUT.iter_unpack(data)]
    assert all(event.kind != LOST for event in events), "the record overflowed"
    return events


def play(port, data, start_ns=0, kind=BYTE):
    """Has a port receive these bytes back to back, from start_ns or once the last have gone."""
    fd = os.open(CONTROLS / "play", os.O_WRONLY)
    try:
        os.write(fd, b"".join(LAYOUT.pack(start_ns, 0, 0, 0, port, kind, byte, 0) for byte in data))
    finally:
        os.close(fd)
