# SPDX-License-Identifier: GPL-2.0

.PHONY: test-install
test-install: setup deb ## install, upgrade, use and remove n_ring on a fresh Debian in QEMU
	@scripts/setup e2fsprogs git mmdebstrap uidmap
	@selftests/install/base.sh
	@selftests/install/disk.sh
	@selftests/install/share.sh
	@$(RUN_TESTS) install/system
