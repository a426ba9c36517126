# SPDX-License-Identifier: GPL-2.0
"""A cable between two of one QEMU's devices, which holds whatever is sent.

A bare socket pair would not do: when it is full, QEMU's FTDI stops the whole
machine, its reader included, and QEMU's hvc drops bytes.
"""

import contextlib
import select
import socket
import threading

CHUNK = 1 << 16


class Cable:
    """`plugs` are the two sockets to give to QEMU."""

    def __init__(self) -> None:
        (near, near_plug), (far, far_plug) = socket.socketpair(), socket.socketpair()
        self.plugs = near_plug, far_plug
        self.other = {near: far, far: near}
        self.unsent = {near: bytearray(), far: bytearray()}
        self.lock = threading.Lock()
        threading.Thread(target=self.carry, daemon=True).start()

    def carry(self) -> None:
        while True:
            waiting = [end for end, data in self.unsent.items() if data]
            select.select(list(self.other), waiting, [])
            with self.lock:
                for end, data in self.unsent.items():
                    with contextlib.suppress(BlockingIOError):
                        data += self.other[end].recv(CHUNK, socket.MSG_DONTWAIT)
                    with contextlib.suppress(BlockingIOError):
                        del data[:end.send(data[:CHUNK], socket.MSG_DONTWAIT)]

    def clear(self) -> None:
        """Loses all that is on its way, in both directions."""
        with self.lock:
            for data in self.unsent.values():
                data.clear()
            for end in *self.other, *self.plugs:
                with contextlib.suppress(BlockingIOError):
                    while end.recv(CHUNK, socket.MSG_DONTWAIT):
                        pass
