# Installing, and the source tarball.

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
LIBDIR = $(PREFIX)/lib
INCLUDEDIR = $(PREFIX)/include
DATADIR = $(PREFIX)/share
UNITDIR = $(PREFIX)/lib/systemd/system

RELEASE := advicekp-$(VERSION)
TARBALL := $(BUILD)/$(RELEASE).tar.gz

.PHONY: install uninstall dist distcheck

# Through the environment, a folder's name needs no quoting, whatever it holds.
$(foreach name,BUILD VERSION DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR UNITDIR PYTHONDIR, \
    $(eval install uninstall: export INSTALL_$(name) = $$($(name))))

install: $(ORACLE) $(CLIENT) $(LIBRARY) ## install under PREFIX (/usr/local), staged in DESTDIR
	@INSTALL_LIBS='$(call libraries,$(COMMON_PACKAGES))' server/deploy/install.sh install

uninstall: ## remove what install put under the same PREFIX and DESTDIR
	@server/deploy/install.sh uninstall

# Git stamps each file with the commit's time, and gzip -n adds no time of its own.
dist: ## pack the last commit as a source tarball
	@[ -e .git ] || { echo "'make dist' needs a git clone." >&2; exit 1; }
	@[ -z "$$(git status --porcelain)" ] || echo "Changes that are not committed stay out." >&2
	@mkdir -p $(BUILD)
	git -c tar.umask=022 -c core.autocrlf=false -c tar.tar.gz.command='gzip -9n' \
	    archive --prefix=$(RELEASE)/ --output=$(TARBALL) HEAD

distcheck: dist ## build and install from the tarball and from a clone, then use what was installed
	ADVICE_TARBALL=$(abspath $(TARBALL)) $(PYTEST) -n 0 tests/release
