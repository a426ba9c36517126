# SPDX-License-Identifier: GPL-2.0
#
# Builds the programs that the rig runs in a guest. For a board, qemu/guest sets O and CC.

O := ../build/qemu

$(O)/%: %.c
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -pthread -o $@.$$$$ $< && mv $@.$$$$ $@

.PHONY: programs
programs: $(O)/pl2303
