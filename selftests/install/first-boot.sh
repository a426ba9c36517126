#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest, on the older kernel: installs the packages and uses the unit.
. selftests/install/checks.sh

packages_install() {
	apt-get install -y ./*.deb
	dkms status | grep "^n-ring/.*$(uname -r).*installed"
}

unit_attaches_with_settings() {
	mkdir /etc/n-ring
	printf '%s\n' 'STTY=19200 -echo' 'OPTIONS=--ring-size 1M' >/etc/n-ring/ttyS1.conf
	systemctl enable --now n-ring@ttyS1
	shows ttyS1 '"ring_size": 1048576'
	[ "$(stty -F /dev/ttyS1 speed)" = 19200 ]
	passes_a_long_line
}

unit_detaches_when_stopped() {
	systemctl stop n-ring@ttyS1
	fails shows ttyS1 '"ldisc": 29'
	fails systemctl is-failed n-ring@ttyS1
}

unit_refuses_bad_settings() {
	echo 'OPTIONS=--ring-size 5000' >/etc/n-ring/ttyS2.conf
	fails systemctl start n-ring@ttyS2
	eventually sh -c 'journalctl -t ringctl | grep 5000'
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

a_new_kernel_gets_the_module() {
	dpkg -i /upgrade/*.deb
	dkms status | grep '^n-ring/.* 6\.12\..*installed'
}

run_cases packages_install ldattach_loads_it_on_demand unit_attaches_with_settings \
	unit_detaches_when_stopped unit_refuses_bad_settings unit_follows_a_device \
	unit_works_beside_getty a_new_kernel_gets_the_module
