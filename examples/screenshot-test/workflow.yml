# Copy this to .github/workflows/, and set the repository variable VPANEL_GIT to the git URL that you
# take vpanel from.
name: screenshots
on: [push, pull_request]
jobs:
  screenshots:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Build and install vpanel
        env:
          VPANEL_GIT: ${{ vars.VPANEL_GIT }}
        run: |
          git clone --depth 1 "$VPANEL_GIT" "$RUNNER_TEMP/vpanel"
          "$RUNNER_TEMP/vpanel/scripts/build"
          cmake --install "$RUNNER_TEMP/vpanel/build" --prefix "$RUNNER_TEMP/prefix"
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
