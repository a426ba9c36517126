#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Starts cat under pexpect, sends it standard input at once, and waits for it to end."""

import sys

import pexpect

cat = pexpect.spawn("/bin/sh", ["-c", "exec cat >got"], timeout=120)
cat.delaybeforesend = None
cat.send(sys.stdin.read())
cat.sendeof()
cat.expect(pexpect.EOF)
