export CGO_ENABLED := 0

SHARED ?= ../shared
# What "make dist" builds, such as "linux/amd64 windows/amd64". Empty is all six.
PLATFORMS ?=
DIST ?= dist

# Tools are built into bin/, and stay out of go.mod.
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
NFPM := github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0

CHECKS := ./cmd/atmsim/internal/checks
WEB := cmd/atmsim/internal/report/web
# Python and its tools come from conda-forge, through micromamba.
PYTHON_ENV := $(CURDIR)/bin/.python
PYTHON_READY := bin/.python/ready

.PHONY: build test lint python api reference dist dist-check promises bench paper tools clean bin/referee

build: ## the static binary, bin/atmsim
	go build -o bin/atmsim ./cmd/atmsim

test: ## every test; those that need more than Go skip with a reason
	go test ./...

lint: bin/golangci-lint $(WEB)/node_modules/.package-lock.json ## go vet and golangci-lint, on tests too; ESLint and tsc on the pages' scripts
	go vet ./...
	bin/golangci-lint run
	cd $(WEB) && npm run check

python: build $(PYTHON_READY) ## ruff, mypy, pytest and the example notebook; needs micromamba
	cd python && export PATH="$(PYTHON_ENV)/bin:$$PATH" && ruff check && ruff format --check && mypy && pytest

# apidiff's status is 0 whatever it finds, so any line of its report fails.
api: bin/apidiff ## the public packages against each release's API
	@for release in $(CHECKS)/promises/testdata/api-*.zip; do \
		bin/apidiff -m -incompatible $$release atmsim >bin/api.txt 2>bin/api.log || { cat bin/api.log; exit 1; }; \
		if [ -s bin/api.txt ]; then echo "Incompatible with $$release:"; cat bin/api.txt; exit 1; fi; \
	done

reference: ## rewrite docs/reference.md and docs/glossary.md from the code
	go test ./cmd/atmsim -count 1 -run '^TestReferenceIsCurrent$$' -rewrite-reference

dist: bin/nfpm ## archives, .deb and .rpm packages, wheels and their checksums, in dist/
	go run ./cmd/atmsim/internal/dist -nfpm bin/nfpm -out "$(DIST)" -platforms "$(PLATFORMS)"

dist-check: $(PYTHON_READY) ## run the amd64 .deb and wheel of dist/; needs dpkg-deb, rpm, systemd-analyze and micromamba
	PYTHON="$(PYTHON_ENV)/bin/python" packaging/check "$(DIST)"

promises: bin/apidiff ## record the API and the names of a new release: make promises RELEASE=0.3.0
	test -n "$(RELEASE)" && test ! -e $(CHECKS)/promises/testdata/api-$(RELEASE).zip
	go test $(CHECKS)/promises -count 1 -record testdata/names-$(RELEASE).txt
	GOFLAGS=-trimpath bin/apidiff -m -w $(CHECKS)/promises/testdata/api-$(RELEASE).zip atmsim

bench: build bin/referee $(PYTHON_READY) ## the figures of docs/performance.md
	go run $(CHECKS)/bench -data $(SHARED)/data
	ATMSIM_PROGRAM=bin/atmsim "$(PYTHON_ENV)/bin/python" python/benchmark.py $(SHARED)/data/france-filed.csv.gz $(SHARED)/data/france-uir.geojson
	go test -p 1 -run '^$$' -bench . -timeout 1h ./...

paper: ## the paper's experiments, beside its Table 1
	go run $(CHECKS)/paper

tools: bin/golangci-lint bin/apidiff bin/nfpm $(PYTHON_READY) $(WEB)/node_modules/.package-lock.json ## fetch what the other targets need

clean:
	rm -rf bin dist

bin/referee:
	go build -C $(SHARED)/referee -o $(CURDIR)/$@ .

$(WEB)/node_modules/.package-lock.json: $(WEB)/package-lock.json
	cd $(WEB) && npm ci --ignore-scripts --no-audit --no-fund

$(PYTHON_READY): python/environment.yml
	rm -rf "$(PYTHON_ENV)"
	micromamba create --quiet --yes --prefix "$(PYTHON_ENV)" --file $<
	@touch $@

bin/golangci-lint: TOOL := $(GOLANGCI_LINT)
bin/apidiff: TOOL := $(APIDIFF)
bin/nfpm: TOOL := $(NFPM)
bin/golangci-lint bin/apidiff bin/nfpm: Makefile
	GOBIN="$(CURDIR)/bin" go install $(TOOL)
	@touch $@
