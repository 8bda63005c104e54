# Each file in page/ is built in, as ASSET(stem, suffix) in page.c. So its stem must be a C
# identifier.
PAGE_FILES := $(sort $(wildcard $(addprefix server/web/page/*.,html svg css js)))
page_asset = ASSET($(basename $(notdir $(1))), $(subst .,,$(suffix $(1))))

$(call objects,server/web/page.c): server/web/page $(PAGE_FILES)
$(call objects,server/web/page.c) $(BUILD)/tidy/server/web/page.ok: private PROJECT_FLAGS += \
    '-DPAGE_FILES(ASSET)=$(foreach file,$(PAGE_FILES),$(call page_asset,$(file)))'
