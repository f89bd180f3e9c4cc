# Installation. The scheduler looks for filters and MIME rules in its own folders alone, so under a
# system prefix they go there. Under any other, nothing is written outside the prefix.

ifneq ($(filter /usr /usr/local,$(PREFIX:/=)),)
cups_folder = $(or $(call cups_setting,--variable=cups_$(1),--$(1)), \
	$(error neither pkg-config nor cups-config knows the folders of CUPS; set SERVERBIN and CUPSDATA))
SERVERBIN = $(call cups_folder,serverbin)
CUPSDATA = $(call cups_folder,datadir)
else
SERVERBIN = $(PREFIX)/lib/cups
CUPSDATA = $(PREFIX)/share/cups
endif

LIBDIR ?= $(PREFIX)/lib
LIB = $(DESTDIR)$(LIBDIR)
SHARE = $(DESTDIR)$(PREFIX)/share
FILTERS = $(filter-out $(BUILD)/plotrip $(APP),$(PROGRAMS))
UNIT = $(DESTDIR)$(PREFIX)/lib/systemd/system/plotrip-printer-app.service
MIME_RULES := ppd/plotrip.types ppd/plotrip.convs
UNIVERSAL_RULES := ppd/plotrip-universal.convs
APP_MANUAL := docs/man/plotrip-printer-app.8
FILTER_MANUALS := $(filter-out $(APP_MANUAL),$(wildcard docs/man/*.8))

.PHONY: install uninstall
install: all ## install under PREFIX (/usr/local), staged in DESTDIR
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(BUILD)/plotrip
ifeq ($(WITH_PAPPL),yes)
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(APP)
	install -D -m 644 -t "$(SHARE)/man/man8" $(APP_MANUAL)
	sed 's|@PREFIX@|$(PREFIX)|' filter/app/plotrip-printer-app.service | \
		install -D -m 644 /dev/stdin "$(UNIT)"
endif
ifneq ($(strip $(CHILDREN)),)
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/libexec/plotrip" $(CHILDREN)
endif
	install -D -m 644 -t "$(SHARE)/thumbnailers" filter/cli/plotrip.thumbnailer
	install -D -m 644 -t "$(SHARE)/mime/packages" filter/cli/plotrip.xml
	install -D -m 644 -t "$(LIB)" $(SHARED_LIBRARY)
	ln -sf $(SONAME) "$(LIB)/libplotrip.so"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" raster/api/plotrip.h
	sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		raster/api/plotrip.pc.in | install -D -m 644 /dev/stdin "$(LIB)/pkgconfig/plotrip.pc"
	install -D -m 755 -t "$(DESTDIR)$(SERVERBIN)/filter" $(FILTERS)
	install -D -m 644 -t "$(DESTDIR)$(CUPSDATA)/mime" $(MIME_RULES)
	install -D -m 644 -t "$(SHARE)/plotrip" $(UNIVERSAL_RULES)
	@[ -n "$(DESTDIR)" ] || ! grep -qs vnd.universal-input "$(CUPSDATA)"/mime/cupsfilters*.convs || \
		install -m 644 -t "$(CUPSDATA)/mime" $(UNIVERSAL_RULES)
	install -D -m 644 -t "$(SHARE)/ppd/plotrip" $(BUILD)/ppd/*.ppd
	install -D -m 644 -t "$(SHARE)/man/man1" docs/man/plotrip.1
	install -D -m 644 -t "$(SHARE)/man/man8" $(FILTER_MANUALS)
	install -D -m 644 filter/cli/plotrip.bash "$(SHARE)/bash-completion/completions/plotrip"
	install -D -m 644 -t "$(SHARE)/doc/plotrip" docs/*.md
	install -D -m 644 -t "$(SHARE)/doc/plotrip/images" docs/images/*.*
	@[ -n "$(DESTDIR)$(filter-out /usr /usr/local,$(PREFIX:/=))" ] || ldconfig
	@[ -n "$(DESTDIR)" ] || echo "Restart CUPS, so that it recognises plot files."

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(PREFIX)/bin/plotrip-printer-app" "$(UNIT)" \
		"$(SHARE)/thumbnailers/plotrip.thumbnailer" "$(SHARE)/mime/packages/plotrip.xml" \
		"$(DESTDIR)$(PREFIX)/bin/plotrip" "$(SHARE)/man/man1/plotrip.1" \
		"$(SHARE)/bash-completion/completions/plotrip" "$(DESTDIR)$(PREFIX)/include/plotrip.h" \
		"$(LIB)/$(SONAME)" "$(LIB)/libplotrip.so" "$(LIB)/pkgconfig/plotrip.pc" \
		$(patsubst %,"$(DESTDIR)$(SERVERBIN)/filter/%",$(notdir $(FILTERS))) \
		$(patsubst %,"$(DESTDIR)$(CUPSDATA)/mime/%",$(notdir $(MIME_RULES) $(UNIVERSAL_RULES))) \
		$(patsubst %,"$(SHARE)/man/man8/%",$(notdir $(FILTER_MANUALS) $(APP_MANUAL)))
	rm -rf "$(SHARE)/plotrip" "$(SHARE)/ppd/plotrip" "$(SHARE)/doc/plotrip" \
		"$(DESTDIR)$(PREFIX)/libexec/plotrip"
