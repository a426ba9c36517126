#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest: upgrades from version 1.1.0 with its rules in force, and then purges.
. selftests/install/checks.sh

# new_terminal_shows DEVICE PATTERN: once it is opened afresh
new_terminal_shows() {
	# shellcheck disable=SC2094 # ringctl does not read it
	shows "$1" "$2" <"$1"
}

rules_are_in_force() {
	script -qec "ringctl show \$(tty) --json" /dev/null </dev/null | grep '"ring_size": 262144'
	new_terminal_shows /dev/ttyS2 '"ldisc": 0.*"frame_gap_us": 1823'
	[ "$(stty -F /dev/ttyS2 speed)" = 19200 ]
	new_terminal_shows /dev/serial/by-id/*A1* '"frame_gap_us": 5000'
}

released_rules_are_in_use() {
	# To build for the running kernel alone saves minutes.
	sed -i /^autoinstall_all_kernels/d /etc/dkms/framework.conf
	use_built_modules /mnt/1.1.0
	apt-get install -y ./1.1.0/*.deb
	ringctl --version | grep -x 'ringctl 1.1.0'
	eventually adapters_are_there
	ringctl enable pty --ring-size 256k
	ringctl enable ttyS1 --ring-size 1M
	ringctl enable ttyS2 --speed 19200 --raw --frame-gap modbus
	ringctl enable /dev/serial/by-id/*A1* --frame-gap 5ms
	cp /etc/n-ring/ports /tmp/ports
	# As after a boot. To restart the unit would drop the rule that follows.
	systemctl start n-ring-rules
	ringctl enable tty9 --runtime --ring-size 128k
	systemd-run --unit reader -p StandardInput=file:/dev/ttyS1 sleep infinity
	eventually sh -c "ringctl list | grep 'ttyS1.*by rule'"
	rules_are_in_force
}

upgrade_keeps_rules_and_open_ports() {
	upgrade_packages
	fails sh -c 'ringctl --version | grep -F 1.1.0'
	dkms status | grep "^n-ring/$(ringctl --version | cut -d' ' -f2), $(uname -r).*installed"
	fails sh -c 'dkms status | grep -F 1.1.0'
	[ "$(find /{etc,usr/lib}/udev/rules.d -name '*n-ring*' | wc -l)" = 1 ]
	cmp /etc/n-ring/ports /tmp/ports
	rules_are_in_force
	new_terminal_shows /dev/tty9 '"ring_size": 131072'
	passes_a_long_line
}

new_ringctl_works_with_the_old_module() {
	ringctl reload
	ringctl enable tty5 --runtime
	ringctl list | grep -w tty5
	rules_are_in_force
}

what_needs_the_new_module_says_so() {
	asks_for_a_reboot enable ttyS4 --no-dtr-rts
	cmp /etc/n-ring/ports /tmp/ports
	rules_are_in_force
}

new_module_takes_the_old_file() {
	systemctl stop reader
	ringctl reload /dev/null
	eventually modprobe -r n_ring
	systemctl restart n-ring-rules
	rules_are_in_force
	ringctl enable ttyS4 --no-dtr-rts
}

module_unloads_after_a_purge() {
	apt-get purge -y n-ring-dkms n-ring-tools
	eventually rmmod n_ring
}

run_cases released_rules_are_in_use upgrade_keeps_rules_and_open_ports \
	new_ringctl_works_with_the_old_module what_needs_the_new_module_says_so \
	new_module_takes_the_old_file module_unloads_after_a_purge
