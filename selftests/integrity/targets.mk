# SPDX-License-Identifier: GPL-2.0

.PHONY: integrity
integrity: KERNEL ?= 6.12
integrity: setup ## 1 GiB raw and 1 GiB canonical through a changing ring; MIB=, KERNEL=debug or kcsan
	@MIB='$(or $(MIB),1024)' $(RUN_TESTS) integrity/long$(if $(filter kcsan,$(KERNEL)),_kcsan)
