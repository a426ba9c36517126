#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest, with rules in force: removes the packages, then installs from git.
. selftests/install/checks.sh

pty_is_on_n_ring() { script -qec "ringctl show \$(tty)" /dev/null </dev/null; }

rules_come_from_a_late_mount() {
	# Not by its state: a device that appears before sysinit.target has it tried again.
	journalctl -b | grep 'n-ring-rules.service.* skipped'
	systemctl is-active n-ring-rules-late
	journalctl -b -u n-ring-rules-late | grep '2 rules are in force'
	pty_is_on_n_ring
}

removal_clears_the_rules() {
	eventually adapters_are_there
	grep -x 1 /sys/bus/usb-serial/devices/*/latency_timer
	apt-get purge -y n-ring-dkms n-ring-tools
	fails systemctl is-active n-ring@ttyS1
	fails grep -vx 16 /sys/bus/usb-serial/devices/*/latency_timer
}

# For this test's own output, which cannot be closed: to N_NULL, and back to the kernel's n_tty.
renew_discipline() {
	python3 - "$1" <<-'END'
		import fcntl, os, struct, sys, termios
		fd = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
		for ldisc in 27, 0: fcntl.ioctl(fd, termios.TIOCSETD, struct.pack("i", ldisc))
	END
}

# Each getty holds a terminal that was opened under a rule, and so does logind: tty6.
module_unloads_once_old_terminals_close() {
	fails rmmod n_ring
	systemctl stop 'getty@*' 'serial-getty@*' systemd-logind
	renew_discipline /dev/ttyS3
	eventually rmmod n_ring
	systemctl start systemd-logind
}

purging_leaves_a_working_machine() {
	# We wrote these, and they are not the packages' to remove.
	mv /etc/n-ring /root/kept
	[ ! -d newest ] || rm -r "/lib/modules/$(basename newest/*)"
	nothing_is_left
	systemctl restart getty@tty1 serial-getty@ttyS4
	selftests/install/unchanged.py
}

installs_from_git() {
	git config --global safe.directory '*'
	git clone file:///mnt/n_ring.git /tmp/clone
	use_built_modules /mnt/built
	dkms install /tmp/clone
	modinfo -n n_ring | grep updates/dkms
	install -D built/ringctl /tmp/clone/build/tools/ringctl
	make -C /tmp/clone install-tools
	mv /root/kept /etc/n-ring
}

units_start_from_usr_local() {
	systemctl daemon-reload
	systemctl start n-ring@ttyS1
	shows ttyS1 '"ldisc": 29.*"ring_size": 1048576'
	systemctl stop n-ring@ttyS1
	systemctl show -P Wants sysinit.target | grep n-ring-rules
	systemctl start n-ring-rules
	pty_is_on_n_ring
}

removing_leaves_nothing() {
	local version

	version=$(cat /tmp/clone/VERSION)
	ringctl reload /dev/null
	make -C /tmp/clone uninstall-tools
	dkms remove "n-ring/$version" --all
	rm -r "/usr/src/n-ring-$version" /tmp/clone /etc/n-ring
	nothing_is_left
}

run_cases rules_come_from_a_late_mount removal_clears_the_rules \
	module_unloads_once_old_terminals_close purging_leaves_a_working_machine installs_from_git \
	units_start_from_usr_local removing_leaves_nothing
