# Copy this to .github/workflows/, and add vpanel to your repository as a submodule:
#   git submodule add URL-OF-VPANEL vpanel
# That fixes its version. It needs no variable or secret, so it works for pull requests from forks.
name: screenshots
on: [push, pull_request]
permissions:
  contents: read
jobs:
  screenshots:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build and install vpanel
        run: |
          vpanel/scripts/build
          cmake --install vpanel/build --prefix "$RUNNER_TEMP/prefix"
      - name: Build
        run: |
          cmake -B build -DCMAKE_PREFIX_PATH="$RUNNER_TEMP/prefix"
          cmake --build build
      # Unlike --verbose, this prints a failing test's lines unchanged, so they become annotations.
      - name: Test
        run: ctest --test-dir build --output-on-failure
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: vpanel-results
          path: build/vpanel-results
