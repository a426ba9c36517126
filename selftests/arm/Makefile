# SPDX-License-Identifier: GPL-2.0

RUNS := build kunit

build_TESTS := cross-build.sh
build_KERNELS := vexpress raspi3
build_ON_HOST := yes
build_ON_REQUEST := yes

kunit_TESTS := kunit.sh
kunit_KERNELS := arm arm64
kunit_ON_HOST := yes
kunit_ON_REQUEST := yes

include ../rules.mk
