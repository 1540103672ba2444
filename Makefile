# SPDX-License-Identifier: GPL-2.0-only
KDIR ?= /lib/modules/$(shell uname -r)/build
DRIVER := $(CURDIR)/drivers/ssd-oled
# Debian's Python, which sees the modules that tests/support/packages installs.
HARNESS := PYTHONPATH="$$PWD/tests/support:$$PWD/tests/unit:$$PWD/tests" /usr/bin/python3 -B -m

.PHONY: modules clean demo kunit test test-kernels test-desktop test-programs test-armhf \
	test-long lint bench

modules: check-kernel
	$(if $(word 2,$(DRIVER)),$(error Kbuild cannot build in a path with a space. Move this \
		folder, or use 'make install', which builds elsewhere))
	$(MAKE) -C $(KDIR) M=$(DRIVER) modules

clean:
	$(RM) -r out
	find drivers \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name Module.symvers -o -name modules.order \) -delete

demo:
	@tests/support/packages board
	@$(HARNESS) harness.demo $(if $(PANEL),--panel '$(PANEL)') $(if $(SHOW),--show '$(SHOW)')

kunit:
	@tests/support/packages board kernel
	@$(HARNESS) harness.kunit $(KUNIT)

test test-kernels test-desktop test-programs test-armhf test-long lint:
	@tests/support/packages board tests $(if $(findstring armhf,$@$(KERNEL)),armhf)
	@$(HARNESS) harness.suites $@ $(if $(KERNEL),--kernel '$(KERNEL)') $(if $(ONLY),--only '$(ONLY)')

bench:
	@tests/support/packages board tests
	@$(HARNESS) bench

include packaging/install/install.mk
