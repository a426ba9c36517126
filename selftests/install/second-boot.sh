#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest, on the newer kernel: removes the packages, then installs from git.
. selftests/install/checks.sh

port_is_attached_at_boot() {
	eventually systemctl is-active n-ring@ttyS1
	shows ttyS1 '"ring_size": 1048576'
	passes_a_long_line
}

purging_leaves_nothing() {
	apt-get purge -y n-ring-dkms n-ring-tools
	fails systemctl is-active n-ring@ttyS1
	eventually rmmod n_ring
	# We wrote these, and they are not the packages' to remove.
	rm -r /etc/n-ring
	nothing_is_left
}

installs_from_git() {
	git config --global safe.directory '*'
	git clone file:///mnt/n_ring.git /tmp/clone
	dkms install /tmp/clone
	make -C /tmp/clone install-tools
}

unit_starts_from_usr_local() {
	systemctl daemon-reload
	systemctl start n-ring@ttyS1
	shows ttyS1 '"ldisc": 29'
	systemctl stop n-ring@ttyS1
}

removing_leaves_nothing() {
	local version

	version=$(cat /tmp/clone/VERSION)
	eventually rmmod n_ring
	make -C /tmp/clone uninstall-tools
	dkms remove "n-ring/$version" --all
	rm -r "/usr/src/n-ring-$version" /tmp/clone
	nothing_is_left
}

run_cases port_is_attached_at_boot purging_leaves_nothing installs_from_git \
	ldattach_loads_it_on_demand unit_starts_from_usr_local removing_leaves_nothing
