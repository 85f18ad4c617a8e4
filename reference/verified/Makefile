# Checks the proofs, and builds the checker from them. `make verified` in the repository's root runs this.

BUILD ?= ../../build
WORK := $(BUILD)/verified

THEORIES := $(addprefix $(WORK)/,$(notdir $(wildcard *.v proofs/*.v)))
MODULES := integers proved encoding json shape statement evidence searches main
SOURCES := $(MODULES:%=$(WORK)/%.ml)

vpath %.v proofs
vpath %.ml program
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all

MISSING := $(strip \
  $(shell command -v coqc >/dev/null || echo coq) \
  $(shell command -v ocamlopt >/dev/null || echo ocaml-nox) \
  $(shell command -v ocamlfind >/dev/null || echo ocaml-findlib) \
  $(shell test -f "$$(ocamlfind query zarith 2>/dev/null)/zarith.cmxa" || echo libzarith-ocaml-dev))
ifneq ($(MISSING),)
$(error Some packages are missing. On Debian, run: apt-get install $(MISSING))
endif

all: $(BUILD)/verified-checker
	@echo "The theorem's assumptions: $$(cat $(WORK)/assumptions.out)"

# The theorem may rest on no axiom, and on no proof that was admitted.
$(WORK)/assumptions.checked: $(WORK)/Soundness.vo
	@test "$$(cat $(WORK)/assumptions.out)" = "Closed under the global context" || \
	  { echo "The theorem must have no assumptions, but has these:"; cat $(WORK)/assumptions.out; exit 1; } >&2
	@touch $@

$(BUILD)/verified-checker: $(WORK)/assumptions.checked $(SOURCES)
	cd $(WORK) && ocamlfind ocamlopt -package zarith -linkpkg -inline 200 proved.mli $(MODULES:=.ml) -o ../$(@F)

$(WORK)/proved.ml: $(WORK)/Extract.vo ;

# An older checker is removed first, so that a failed build leaves none behind.
$(WORK)/%.vo: $(WORK)/%.v
	@rm -f $(BUILD)/verified-checker
	cd $(WORK) && coqc -Q . Tourpack $*.v

$(WORK)/%.v: %.v
	@mkdir -p $(WORK) && cp $< $@

$(WORK)/%.ml: %.ml
	@mkdir -p $(WORK) && cp $< $@

$(WORK)/dependencies: $(THEORIES)
	@coqdep -Q $(WORK) Tourpack $^ > $@

include $(WORK)/dependencies
