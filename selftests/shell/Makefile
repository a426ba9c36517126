# SPDX-License-Identifier: GPL-2.0

PACKAGES := python3-pexpect

RUNS := keyboard
keyboard_TESTS := keyboard.py
keyboard_KERNELS := 6.12
keyboard_LONG_KERNELS := 6.1
keyboard_ON_HOST := yes

include ../rules.mk
