name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # The script installs Debian's Chromium, Firefox and Mesa.
      image: node:20-bookworm
      options: --shm-size=2g
    steps:
      - uses: actions/checkout@v4
      # Firefox will not run as root in a home that belongs to another user.
      - run: HOME=/root bash .ci/run
