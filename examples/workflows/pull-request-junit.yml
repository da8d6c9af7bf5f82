# A check for pull requests that shows what differs from the last release, and runs the JUnit tests on every platform.
# Make "gate / verdict" a required status check.
name: Pull request

on:
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    env:
      MACOSX_DEPLOYMENT_TARGET: '11.0'
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - run: cmake -B build -DCMAKE_BUILD_TYPE=Release
      - run: cmake --build build --config Release
      - uses: OWNER/turnkey-bundle@v0
        with:
          mode: collect
          libraries: example

  jar:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          distribution: temurin
          java-version: 21
      - name: Build the JAR, and gather the tests with what they need
        run: |
          mvn --batch-mode package jar:test-jar dependency:copy-dependencies -DskipTests -DexcludeGroupIds=org.junit -DoutputDirectory=test-jars
          mvn --batch-mode dependency:copy -Dartifact=org.junit.platform:junit-platform-console-standalone:1.14.4 -DoutputDirectory=test-jars
          cp target/*-tests.jar test-jars
          # The files that the tests read, under the paths that they have in the checkout.
          mkdir test-files && cp -r --parents src/test/data test-files
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: jar
          path: target/*.jar
          if-no-files-found: error
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: test-jars
          path: test-jars
          if-no-files-found: error
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: test-files
          path: test-files
          if-no-files-found: error

  gate:
    needs: [build, jar]
    if: always()
    uses: OWNER/turnkey-bundle/.github/workflows/gate.yml@v0
    with:
      builds: ${{ toJSON(needs) }}
      jar-artifact: jar
      # The newest release on Maven Central.
      baseline: com.example:example
      classpath-artifact: test-jars
      test-artifact: test-files
      main-class: org.junit.platform.console.ConsoleLauncher
      main-arg: |
        execute
        --select-package=com.example
        --fail-if-no-tests
        --reports-dir=reports
      env: TEST_DATA=src/test/data
      test-reports: reports/*.xml
      timeout: '600'
