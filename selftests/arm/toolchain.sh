# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Points kbuild at the architecture of $N_RING_KERNEL.

case $N_RING_KERNEL in
arm | vexpress) export ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- ;;
arm64 | raspi3) export ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- ;;
esac
