# SPDX-License-Identifier: GPL-2.0

PACKAGES := build-essential debhelper dh-dkms lintian

RUNS := files system

files_TESTS := files.sh
files_KERNELS := 6.12
files_ON_HOST := yes

# Each step finds the disk as the one before left it.
system_TESTS := build.sh \
	'DISCARD=yes boot.sh 6.12 upgrade_rules.sh' 'boot.sh 6.12 upgrade_unit.sh' \
	'boot.sh 6.1 enabled.py' 'boot.sh 6.12 enabled.py' 'boot.sh newest enabled.py' \
	'boot.sh 6.12 rules_off.sh n_ring.rules=off' \
	'boot.sh 6.12 removal.sh'
system_KERNELS := none
system_ON_HOST := yes
system_ON_REQUEST := yes
system_GUEST := --cpus 2 --timeout 7200

include ../rules.mk
