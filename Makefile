# SPDX-License-Identifier: GPL-2.0-only
# The kernel's build system reads Kbuild, not this file.

# Yocto passes KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
INSTALL_MOD_PATH ?= $(DESTDIR)
KMAKE = $(MAKE) -C "$(KDIR)" M="$(CURDIR)"

# The scripts read these from the environment, where they stay text.
export DESTDIR PREFIX PANEL SUITE CASE SEED EDIDS KERNEL KSRC MATCH CAPTURE PINS RATE FORMAT \
	QUIRKS WITHOUT DURATION SPEED TE ROTATION
# A dollar sign in the command is for the shell, not for make.
override CMD := $(value CMD)
export CMD

modules: kdir ## build the drivers for KDIR, with ARCH, CROSS_COMPILE and QUIRKS=n (default)
	+$(KMAKE) modules

overlays: ## build the device-tree overlays into out/overlays
	@scripts/build-overlays.sh

modules_install: kdir ## install the drivers, under DESTDIR or INSTALL_MOD_PATH if given
	$(if $(word 2,$(INSTALL_MOD_PATH)),$(error Kbuild cannot install into a path with a space))
	+$(KMAKE) INSTALL_MOD_PATH="$(abspath $(INSTALL_MOD_PATH))" modules_install

install: modules ## install the drivers, the overlays and the drm-panels command
	+$(MAKE) modules_install
	@scripts/install.sh

uninstall: ## remove what install added
	@scripts/install.sh --uninstall

deb: ## build the drm-panels-dkms package into out/
	@scripts/build-deb.sh

demo: ## light every panel, or PANEL=, on the virtual board, into out/demo
	@scripts/dev/demo.sh

run: ## run CMD= on the virtual board with PANEL=, into out/run (DURATION= SPEED= TE= ROTATION= FORMAT=)
	@scripts/dev/run.sh

test: ## run the tests, or SUITE= and CASE=, under User-Mode Linux (KERNEL=newest or KSRC=DIR)
	@scripts/dev/test.sh

kunit: ## run the unit suites, or SUITE= and CASE=, with kunit.py of KSRC= or the cached source
	@scripts/dev/kunit.sh

judge: ## hold a logic analyser's CAPTURE= against the datasheet of PANEL= (PINS=, RATE=)
	@scripts/dev/judge.sh

bench: ## measure these drivers beside mainline's (SUITE= names parts)
	@scripts/dev/bench.sh

soak: ## walk every panel and bus through 10,000 random operations (SEED= repeats one)
	@scripts/dev/soak.sh

mutate: ## break the drivers one thing at a time, and list what the tests miss
	@scripts/dev/mutate.sh

lint: ## run checkpatch, W=1, sparse, shellcheck, flake8 and mypy
	@scripts/dev/lint.sh

check-%: ## run a slow check: images, judge, kernels, package, qemu, run or u-boot
	@kunit/checks/check-$*.sh

clean: ## remove what was built here; cached kernels stay
	rm -rf out Module.symvers modules.order .*.cmd .module-common.o
	find drivers \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' -o \
		-name '.*.cmd' -o -name '.*.d' -o -name modules.order \) -delete

help: ## list the targets
	@sed -n 's/^\([a-z_%-]*\):.*## /\1\t/p' Makefile | expand -t 18

kdir:
	@test -e "$(KDIR)/Makefile" || { echo "error: no kernel build tree in $(KDIR):" \
		"install the kernel's headers, or set KDIR" >&2; exit 1; }

.PHONY: modules overlays modules_install install uninstall deb demo run test kunit judge \
	bench soak mutate lint clean help kdir
