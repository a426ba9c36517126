# SPDX-License-Identifier: GPL-2.0

.PHONY: stress
stress: setup ## race everything on the debug kernel for DURATION= seconds; SEED= too
	@DURATION='$(or $(DURATION),60)' SEED='$(SEED)' $(RUN_TESTS) stress/debug
