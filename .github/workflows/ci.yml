name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    container:
      image: debian:12
      # The tests of the Printer Application make a network namespace and bring up its loopback,
      # which takes these two capabilities. Docker's seccomp profile refuses `setarch -R`, which
      # ThreadSanitizer needs.
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run

  debian-13:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:13
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: apt-get update && apt-get install -y --no-install-recommends make
      - run: make -s deps
      - run: make -s -j"$(nproc)" demo check
