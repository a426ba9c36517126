# SPDX-License-Identifier: GPL-2.0
#
# Builds the programs that qemu/device runs in a guest.

../build/qemu/%: %.c
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -pthread -o $@.$$$$ $< && mv $@.$$$$ $@

.PHONY: programs
programs: ../build/qemu/pl2303
