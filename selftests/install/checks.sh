# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# In the guest: what the cases of the upgrades and of removal.sh share.
. selftests/cases.sh

export DEBIAN_FRONTEND=noninteractive

is_loaded() { [ -d /sys/module/n_ring ]; }

adapters_are_there() { compgen -G '/dev/serial/by-id/*A1*' && compgen -G '/dev/serial/by-id/*B2*'; }

# shows DEVICE PATTERN: among what ringctl reports of it
shows() { ringctl show "$1" --json | grep "$2"; }

# use_built_modules DIRECTORY: has the guest's DKMS copy what was compiled outside it
use_built_modules() {
	echo "MAKE[0]=\"cp $1/\$kernelver/n_ring.ko .\"" >/etc/dkms/n-ring.conf
}

upgrade_packages() {
	use_built_modules /mnt/built
	apt-get install -y ./*.deb
	# That ran the old version's prerm. This runs ours, as the next upgrade will.
	dpkg -i n-ring-tools_*.deb
}

# asks_for_a_reboot RINGCTL-ARGUMENT...
asks_for_a_reboot() {
	local status=0

	ringctl "$@" 2>/tmp/error || status=$?
	grep reboot /tmp/error
	[ $status = 3 ]
}

passes_a_long_line() {
	stty -F /dev/ttyS1 icanon -echo
	stty -F /dev/ttyS2 raw -echo
	printf '%060000d\n' 7 | tee /tmp/sent >/dev/ttyS2
	timeout 300 head -n1 /dev/ttyS1 | cmp - /tmp/sent
}

ldattach_loads_it_on_demand() {
	fails is_loaded
	ldattach 29 /dev/ttyS1
	is_loaded
	passes_a_long_line
	pkill -x ldattach
	eventually rmmod n_ring
}

nothing_is_left() {
	rm /etc/dkms/n-ring.conf
	find / -xdev -regextype egrep -regex '.*/(n[-_]ring|ringctl)[^/]*' >/tmp/left
	diff /dev/null /tmp/left
	fails grep -w n_ring /lib/modules/*/modules.{alias,dep}
	[ -z "$(dkms status)" ]
	fails modinfo n_ring
}
