# SPDX-License-Identifier: GPL-2.0-only
KDIR ?= /lib/modules/$(shell uname -r)/build
DRIVER := $(CURDIR)/drivers/ssd-oled
# Debian's Python, which sees the modules that tests/packages installs.
HARNESS := PYTHONPATH=$(CURDIR)/tests /usr/bin/python3 -B -m

.PHONY: modules clean demo test test-armhf test-long lint bench

modules: check-kernel
	$(MAKE) -C $(KDIR) M=$(DRIVER) modules

clean:
	$(RM) -r out
	find $(DRIVER) \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name Module.symvers -o -name modules.order \) -delete

demo:
	@tests/packages board
	@$(HARNESS) harness.demo $(if $(PANEL),--panel '$(PANEL)')

test test-armhf test-long lint:
	@tests/packages board tests
	@$(HARNESS) harness.suites $@ $(if $(KERNEL),--kernel '$(KERNEL)') $(if $(ONLY),--only '$(ONLY)')

bench:
	@tests/packages board tests
	@$(HARNESS) bench

include install.mk
