# SPDX-License-Identifier: GPL-2.0

PACKAGES := build-essential debhelper dh-dkms lintian

RUNS := files system

files_TESTS := files.sh
files_KERNELS := 6.12
files_ON_HOST := yes

system_TESTS := 'boot.sh 6.1 first-boot.sh' 'boot.sh 6.12 second-boot.sh'
system_KERNELS := none
system_ON_HOST := yes
system_ON_REQUEST := yes
system_GUEST := --cpus 2 --timeout 5400

include ../rules.mk
