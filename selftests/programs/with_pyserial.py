#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""pyserial across the wired UARTs, both on the discipline under test."""

import fcntl
import os
import struct
import sys
import termios
import threading
import time
import traceback

import serial

LDISC = struct.pack("i", int(os.environ.get("N_RING_LDISC", "29")))
WAIT_MAX = 60


def open_port(path):
    port = serial.Serial(path, 115200, timeout=WAIT_MAX)
    fcntl.ioctl(port, termios.TIOCSETD, LDISC)
    return port


def wait_for(condition):
    deadline = time.monotonic() + WAIT_MAX
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def every_byte_crosses(near, far):
    data = bytes(range(256)) * 80
    sender = threading.Thread(target=far.write, args=(data,))
    sender.start()
    assert near.read(len(data)) == data
    sender.join()


def request_gets_its_reply(near, far):
    near.write(b"*IDN?\r\n")
    near.flush()
    assert near.out_waiting == 0
    assert far.readline() == b"*IDN?\r\n"
    far.write(b"meter;rest")
    assert near.read_until(b";") == b"meter;"
    assert near.read(4) == b"rest"


def short_read_times_out(near, far):
    far.write(b"abc")
    wait_for(lambda: near.in_waiting == 3)
    near.timeout = 0.05
    assert near.read(10) == b"abc"
    assert near.read(10) == b""


def reset_drops_input(near, far):
    far.write(b"stale")
    wait_for(lambda: near.in_waiting == 5)
    near.reset_input_buffer()
    assert near.in_waiting == 0
    far.write(b"fresh")
    assert near.read(5) == b"fresh"


def xoff_holds_output(near, far):
    near.xonxoff = True
    far.write(serial.XOFF + b"!")
    assert near.read(1) == b"!"
    near.write(b"held")
    assert (near.out_waiting, far.in_waiting) == (4, 0)
    far.write(serial.XON)
    assert far.read(4) == b"held"


def passes(test):
    try:
        with open_port("/dev/ttyS1") as near, open_port("/dev/ttyS2") as far:
            # Whatever an earlier test left on the wire comes before this.
            for sender, receiver in (near, far), (far, near):
                sender.write(b"<start>")
                assert receiver.read_until(b"<start>").endswith(b"<start>")
            test(near, far)
            assert fcntl.ioctl(near, termios.TIOCGETD, LDISC) == LDISC
    except (AssertionError, OSError):
        for line in traceback.format_exc().splitlines():
            print("#", line)
        return False
    return True


def main():
    tests = [test for test in (every_byte_crosses, request_gets_its_reply,
                               short_read_times_out, reset_drops_input,
                               xoff_holds_output)
             if os.environ.get("N_RING_CASE", "") in ("", test.__name__)]
    print(f"TAP version 13\n1..{len(tests)}")
    failed = False
    for number, test in enumerate(tests, 1):
        passed = passes(test)
        failed |= not passed
        print("ok" if passed else "not ok", number, test.__name__)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
