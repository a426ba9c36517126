#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# In the guest, booted with n_ring.rules=off.
set -e

selftests/install/unchanged.py

# For the boot that follows: the rules lie on a file system that waits for udev, as a disk does.
mkdir /srv/rules /media/rules
mv /etc/n-ring/ports /srv/rules
ln -s /media/rules/ports /etc/n-ring/ports
echo '/srv/rules /media/rules none bind,x-systemd.after=systemd-udev-trigger.service' >>/etc/fstab
