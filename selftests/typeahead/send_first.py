#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Sends 100 KiB and ^D through pexpect before reading anything, and waits for the count."""

import signal

import pexpect

# send() has no timeout of its own.
signal.alarm(60)
child = pexpect.spawn("/bin/sh", ["-c", "sleep 1; echo starting; wc -c"], timeout=None)
child.send(("x" * 63 + "\n") * 1600 + "\x04")
child.expect("102400")
child.expect(pexpect.EOF)
