# SPDX-License-Identifier: GPL-2.0

PACKAGES := python3-pexpect

RUNS := keyboard
keyboard_TESTS := keyboard.py
keyboard_ON_HOST := yes

include ../rules.mk
