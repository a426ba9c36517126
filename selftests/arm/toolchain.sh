# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Points kbuild at the architecture that $N_RING_KERNEL names.

export ARCH=$N_RING_KERNEL
case $ARCH in
arm) export CROSS_COMPILE=arm-linux-gnueabihf- ;;
arm64) export CROSS_COMPILE=aarch64-linux-gnu- ;;
esac
