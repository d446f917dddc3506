GO ?= go
export GO
# A tag names a release. Without one this is the commit, and outside git "devel".
VERSION ?= $(shell test -e .git && git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST ?= dist
PROGRAM = bin/cppbnc$(shell $(GO) env GOEXE)

.PHONY: build run test highs install dist clean help

build: ## build bin/cppbnc
	CGO_ENABLED=0 $(GO) build -ldflags '-X main.release=$(VERSION)' -o $(PROGRAM) ./cmd/cppbnc

run: highs build ## get HiGHS, build, and solve an example through it
	$(PROGRAM) -lp highs examples/graph.txt

test: highs ## run the tests on both LP engines; TESTFLAGS go to go test
	CPPBNC_REQUIRE_HIGHS=1 $(GO) test $(TESTFLAGS) ./...

highs: ## put the HiGHS library in the user's cache folder
	@sh scripts/get-highs

install: ## install cppbnc in Go's bin folder
	CGO_ENABLED=0 $(GO) install -ldflags '-X main.release=$(VERSION)' ./cmd/cppbnc

dist: ## build release archives for PLATFORMS in dist/
	@sh scripts/dist '$(VERSION)' '$(DIST)' $(PLATFORMS)

clean: ## remove bin/ and dist/
	rm -rf bin dist

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-8s %s\n", $$1, $$2 }' Makefile
