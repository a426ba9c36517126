#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest, which has version 1.0.0: upgrades with a unit in use, and then sets rules.
. selftests/install/checks.sh

unit_has_its_settings() {
	systemctl is-active n-ring@ttyS1
	shows ttyS1 '"ldisc": 29.*"ring_size": 1048576'
	[ "$(stty -F /dev/ttyS1 speed)" = 19200 ]
	stty -F /dev/ttyS1 | grep 'erase = #'
}

released_unit_is_in_use() {
	ringctl --version | grep -x 'ringctl 1.0.0'
	mkdir /etc/n-ring
	cat >/etc/n-ring/ttyS1.conf <<-'END'
		; The meter
		STTY=19200 -echo erase #
		OPTIONS="--ring=1M \
			--retype 'on'"
	END
	systemctl enable --now n-ring@ttyS1
	unit_has_its_settings
}

upgrade_leaves_the_unit_running() {
	local holder

	holder=$(systemctl show -P MainPID n-ring@ttyS1)
	upgrade_packages
	dkms status | grep "^n-ring/$(ringctl --version | cut -d' ' -f2), $(uname -r).*installed"
	fails sh -c 'dkms status | grep 1.0.0'
	[ "$(systemctl show -P MainPID n-ring@ttyS1)" = "$holder" ]
	unit_has_its_settings
}

new_unit_works_with_the_old_module() {
	is_loaded
	[ ! -e /dev/n_ring ]
	systemctl stop n-ring@ttyS1
	stty -F /dev/ttyS1 9600 sane
	systemctl start n-ring@ttyS1
	unit_has_its_settings
	passes_a_long_line
	ringctl set ttyS1 --vtime-unit 1ms
	shows ttyS1 '"vtime_unit_us": 1000,'
}

what_needs_the_new_module_says_so() {
	asks_for_a_reboot enable pty --runtime
	asks_for_a_reboot list
	asks_for_a_reboot watch ttyS1
	asks_for_a_reboot set ttyS1 --datagram on
}

unit_detaches_when_stopped() {
	# Or the last close would detach it, whatever the unit did.
	exec 3</dev/ttyS1
	shows ttyS1 '"ldisc": 29'
	systemctl stop n-ring@ttyS1
	fails shows ttyS1 '"ldisc": 29'
	fails systemctl is-failed n-ring@ttyS1
	eventually rmmod n_ring
}

unit_refuses_bad_settings() {
	echo 'OPTIONS=--ring-size 5000' >/etc/n-ring/ttyS2.conf
	fails systemctl start n-ring@ttyS2
	eventually sh -c 'journalctl -t ringctl | grep "ttyS2.conf:1: .*5000"'
}

# The kernel's dummy USB controller plugs a serial gadget into this same machine.
unit_follows_a_device() {
	systemctl enable n-ring@ttyACM0
	modprobe dummy_hcd
	for _ in first second; do
		modprobe g_serial
		eventually systemctl is-active n-ring@ttyACM0
		shows ttyACM0 '"ldisc": 29'
		rmmod g_serial
		eventually sh -c 'systemctl is-active n-ring@ttyACM0 | grep -x inactive'
	done
}

unit_works_beside_getty() {
	mkdir /run/systemd/system/serial-getty@ttyS1.service.d
	cat >/run/systemd/system/serial-getty@ttyS1.service.d/autologin.conf <<-'END'
		[Service]
		ExecStart=
		ExecStart=-/sbin/agetty --autologin root --keep-baud - vt220
	END
	systemctl daemon-reload
	stty -F /dev/ttyS2 raw -echo
	cat /dev/ttyS2 >/tmp/screen &
	systemctl start n-ring@ttyS1 serial-getty@ttyS1
	eventually grep 'root@.*#' /tmp/screen
	# shellcheck disable=SC2016 # for the shell that logged in
	echo 'ringctl show $(tty) --json' >/dev/ttyS2
	eventually grep '"ldisc": 29.*"ring_size": 1048576' /tmp/screen
	kill $!
	systemctl stop serial-getty@ttyS1
	systemctl is-active n-ring@ttyS1
}

# For the boots that follow.
rules_are_set() {
	local b2

	# A real FTDI's latency timer starts at 16 ms, and QEMU's at 0.
	echo 'ACTION=="add", SUBSYSTEM=="usb-serial", ATTR{latency_timer}="16"' \
		>/etc/udev/rules.d/10-ftdi.rules
	eventually adapters_are_there
	ringctl enable all
	ringctl enable /dev/serial/by-id/*A1* --frame-gap 5ms
	# Or the cable's far end would echo the banner back, as a user's name.
	printf '%s\n' '[Service]' 'ExecStartPre=stty -F /dev/ttyS5 raw -echo' |
		install -D -m 644 /dev/stdin /etc/systemd/system/serial-getty@ttyS4.service.d/far.conf
	systemctl enable serial-getty@ttyS4

	b2=$(echo /dev/serial/by-id/*B2*)
	echo 'OPTIONS=--ring-size 256k' >"/etc/n-ring/${b2##*/}.conf"
	systemctl enable "n-ring@$(systemd-escape "${b2#/dev/}")"

	[ ! -d newest ] || cp -r newest/* /lib/modules
	[ ! -d newest ] || depmod "$(basename newest/*)"
}

run_cases released_unit_is_in_use upgrade_leaves_the_unit_running \
	new_unit_works_with_the_old_module what_needs_the_new_module_says_so \
	unit_detaches_when_stopped ldattach_loads_it_on_demand unit_refuses_bad_settings \
	unit_follows_a_device unit_works_beside_getty rules_are_set
