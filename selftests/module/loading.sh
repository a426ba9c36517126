#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Loading and unloading the module, and its parameters.
. selftests/cases.sh

load() { insmod "$N_RING_KO" "$@"; }
registered_as() { awk '$1 == "n_ring" { print $2 }' /proc/tty/ldiscs; }
parameter() { cat "/sys/module/n_ring/parameters/$1"; }
users_are() { [ "$(cat /sys/module/n_ring/refcnt)" = "$1" ]; }

attach() {
	ldattach --debug "$1" /dev/ttyS1 &
	holder=$!
	eventually users_are 1
}

teardown() {
	pidof ldattach | xargs -r kill
	[ ! -d /sys/module/n_ring ] || eventually rmmod n_ring
}

has_defaults() {
	load
	[ "$(registered_as)" = 29 ]
	[ "$(parameter ring_size)" = 65536 ]
	[ "$(parameter privileged_only)" = N ]
	[ "$(modinfo -F alias "$N_RING_KO")" = tty-ldisc-29 ]
}

takes_another_number() {
	load ldisc=10
	[ "$(registered_as)" = 10 ]
	attach 10
}

# takes_ring_size WRITTEN BYTES
takes_ring_size() {
	load ring_size="$1"
	[ "$(parameter ring_size)" = "$2" ]
	attach 29
}

# refuses PARAMETER=VALUE REASON
refuses() {
	local before

	before=$(cat /proc/tty/ldiscs)
	dmesg --clear
	fails load "$1"
	dmesg | grep "n_ring: $1 .*$2"
	[ "$(cat /proc/tty/ldiscs)" = "$before" ]
}

passes_a_line_after_ldattach() {
	load
	attach 29
	stty -F /dev/ttyS1 icanon -echo
	# n_tty would cut this at 4095 bytes.
	printf '%05000d\n' 7 >/dev/ttyS2
	[ "$(timeout 60 head -n1 /dev/ttyS1 | tr -d '\r')" = "$(printf %05000d 7)" ]
}

stays_while_attached() {
	load
	attach 29
	fails rmmod n_ring
	[ "$(registered_as)" = 29 ]
}

unloads_after_use() {
	load
	attach 29
	kill "$holder"
	eventually users_are 0
	rmmod n_ring
	[ -z "$(registered_as)" ]
	stty -F /dev/ttyS1
	load
	attach 29
}

run_cases has_defaults takes_another_number \
	'takes_ring_size 4096 4096' 'takes_ring_size 16M 16777216' \
	'refuses ldisc='{-1,31,ring}' range' \
	'refuses ldisc='{'0 n_tty','1 slip','21 n_gsm','27 n_null','30 can327'} \
	'refuses ring_size='{0,2048,4097,32M,4294971392,64Kx}' power' \
	passes_a_line_after_ldattach stays_while_attached unloads_after_use
