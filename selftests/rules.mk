# SPDX-License-Identifier: GPL-2.0
#
# Turns what a directory declares into rules. selftests/Makefile lists the variables.

TOP := $(abspath ../..)
DIR := $(notdir $(CURDIR))
BUILD := $(TOP)/build$(BOARD:%=/%)/selftests
OUT := $(BUILD)/$(DIR)
LIB := $(BUILD)/lib
HARNESS := $(TOP)/build/selftests/kselftest
# It comes with the kernel's source, which the library must not need: `make demo` has none.
NEEDED_HARNESS := $(if $(WITHOUT_HARNESS)$(filter lib,$(DIR)),,$(HARNESS))

CFLAGS += -O2 -g -pthread -Wall -Wextra -Werror
CFLAGS += -Wno-unused-parameter -Wno-missing-field-initializers -Wno-sign-compare
CPPFLAGS += -D_GNU_SOURCE -I$(TOP)/selftests/lib -I$(TOP)/include/uapi -isystem $(HARNESS)

# qemu/guest sets BOARD, to cross-build the programs that a board is to run.
ifdef BOARD
CC_32 := arm-linux-gnueabihf-gcc
CC := $(if $(filter raspi3,$(BOARD)),aarch64-linux-gnu-gcc,$(CC_32))
CPPFLAGS += -DBOARD_$(BOARD)
else
# The headers' link that gcc-multilib makes cannot coexist with cross-compilers.
CC_32 = $(CC) -m32 -idirafter /usr/include/x86_64-linux-gnu
endif

.PHONY: programs library list-packages list-runs
.DEFAULT_GOAL := programs
.DELETE_ON_ERROR:
programs: $(addprefix $(OUT)/,$(PROGRAMS) $(PROGRAMS_32:=32)) | $(NEEDED_HARNESS)
	@:

# $(call objects,SUFFIX,COMPILER)
define objects
$(OUT)/obj$1/%.o: %.c | $(NEEDED_HARNESS)
	@mkdir -p $$(@D)
	$$($2) $$(CPPFLAGS) $$(CFLAGS) -MMD -MP -c -o $$@ $$<
endef
$(eval $(call objects,,CC))
$(eval $(call objects,32,CC_32))

# $(call program,NAME,SUFFIX,COMPILER)
define program
$(OUT)/$1$2: $(patsubst %.c,$(OUT)/obj$2/%.o,$(or $($1_SOURCES),$1.c)) $(LIB)/lib$2.a
	$$($3) $$(CFLAGS) $$(LDFLAGS) -o $$@ $$^ $$($1_LDLIBS) $$(LDLIBS)
endef
$(foreach name,$(PROGRAMS),$(eval $(call program,$(name),,CC)))
$(foreach name,$(PROGRAMS_32),$(eval $(call program,$(name),32,CC_32)))

# Directories build side by side and share the library, hence the lock.
ifeq ($(DIR),lib)
SOURCES := $(wildcard *.c)
$(LIB)/lib.a: $(SOURCES:%.c=$(LIB)/obj/%.o)
$(LIB)/lib32.a: $(SOURCES:%.c=$(LIB)/obj32/%.o)
$(LIB)/%.a:
	rm -f $@.new && $(AR) rcs $@.new $^ && mv $@.new $@
else
$(LIB)/%.a: library
	@flock $(LIB).lock $(MAKE) -s -C ../lib -f ../rules.mk $@
.PRECIOUS: $(LIB)/%.a
endif

$(HARNESS):
	@mkdir -p $(@D)
	source=$$($(TOP)/qemu/kernel source) && ln -sfT "$$source/tools/testing/selftests" $@

list-packages:
	@echo $(PACKAGES)

kernels = $(or $($1_KERNELS),$(if $($1_LONG_KERNELS),,6.1 6.12))|$($1_LONG_KERNELS)

# One line a run, for scripts/run-tests.
list-runs:
	@:$(foreach run,$(RUNS),$(info $(DIR)/$(run)|$(call kernels,$(run))|$(if \
		$($(run)_ON_HOST),host) $(if $($(run)_ON_REQUEST),request)|$($(run)_GUEST)|$($(run)_TESTS)))

-include $(wildcard $(OUT)/obj*/*.d $(OUT)/obj*/*/*.d)
