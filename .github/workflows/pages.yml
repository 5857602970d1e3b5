# Tests every change, and publishes main. In the repository's settings, set Pages' source to GitHub Actions.
name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v6
        with:
          path: ~/.cache/rssi-locate
          key: tools-${{ hashFiles('scripts/setup', 'Cargo.lock') }}
      - run: sudo apt-get update && sudo apt-get install -y mosquitto mosquitto-clients
      # The runner's Chrome is the one that its chromedriver matches.
      - run: CHROME=$(command -v google-chrome) .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-24.04
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
