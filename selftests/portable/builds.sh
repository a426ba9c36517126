#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# ringctl builds with no warning under another C library, another compiler and for ARM.
. selftests/cases.sh

OUT=$PWD/build/selftests/portable

# builds_with COMPILER [VARIABLE=VALUE...]
builds_with() {
	local output

	output=$(MAKEFLAGS='' make -s -B -C tools O="$OUT/$1" CC="$1" CFLAGS=-O2 "${@:2}" 2>&1)
	[ -z "$output" ]
}

# Debian's musl has no kernel headers, and must not see the rest of glibc's.
works_with_musl() {
	mkdir -p "$OUT/include"
	ln -sf /usr/include/{linux,asm-generic,"$(gcc -dumpmachine)"/asm} "$OUT/include"
	builds_with musl-gcc CPPFLAGS="-isystem $OUT/include" LDFLAGS=-static
	N_RING_CASE='' N_RING_RINGCTL=$OUT/musl-gcc/ringctl selftests/rules/format.py
}

run_cases works_with_musl 'builds_with clang' 'builds_with arm-linux-gnueabihf-gcc' \
	'builds_with aarch64-linux-gnu-gcc'
