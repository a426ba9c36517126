# SPDX-License-Identifier: GPL-2.0

.PHONY: cross kunit-arm setup-arm
cross: setup-arm ## build the module and ringctl for arm and arm64, with no warning
	@$(RUN_TESTS) arm/build

kunit-arm: setup-arm ## the KUnit suites on arm and arm64 in QEMU; KERNEL= picks one
	@$(RUN_TESTS) arm/kunit

setup-arm: setup
	@scripts/setup gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
		gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-system-arm
