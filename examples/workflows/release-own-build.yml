# On a tag: Maven puts the libraries into its own JAR, the gate tests that, and Maven builds it again to publish it.
# After compiling, the POM of docs/own-build.md runs: turnkey-bundle merge ${parts} --jar target/classes --output target/classes
# The last step needs jreleaser.yml and four secrets, which docs/publishing.md describes.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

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
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          distribution: temurin
          java-version: 21
      # Puts turnkey-bundle on PATH, and this run's parts in TURNKEY_PARTS.
      - uses: OWNER/turnkey-bundle@v0
        with:
          mode: setup
      - run: mvn --batch-mode versions:set "-DnewVersion=${GITHUB_REF_NAME#v}"
      - run: mvn --batch-mode package -Dcollect.skip "-Dparts=$TURNKEY_PARTS"
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: jar
          path: target/*.jar
          if-no-files-found: error

  gate:
    needs: jar
    uses: OWNER/turnkey-bundle/.github/workflows/gate.yml@v0
    with:
      bundle-artifact: jar

  publish:
    needs: gate
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          distribution: temurin
          java-version: 21
          gpg-private-key: ${{ secrets.GPG_PRIVATE_KEY }}
      # After the gate has passed, it also puts the tested JAR in TURNKEY_TESTED_JAR.
      - uses: OWNER/turnkey-bundle@v0
        with:
          mode: setup
      - run: mvn --batch-mode versions:set "-DnewVersion=${GITHUB_REF_NAME#v}"
      - name: Publish to a folder
        run: >
          mvn --batch-mode deploy -Dcollect.skip "-Dparts=$TURNKEY_PARTS"
          "-DaltDeploymentRepository=folder::file://$PWD/staged"
      - name: Check that this JAR is the tested one
        run: turnkey-bundle inspect 'staged/**/*.jar' --same-as "$TURNKEY_TESTED_JAR"
      - run: echo "JRELEASER_PROJECT_VERSION=${GITHUB_REF_NAME#v}" >> "$GITHUB_ENV"
      - name: Sign and upload
        uses: jreleaser/release-action@90ac653bb9c79d11179e65d81499f3f34527dcd5 # 2.5.0
        with:
          version: 1.23.0
          arguments: deploy
          setup-java: false
        env:
          JRELEASER_GPG_PASSPHRASE: ${{ secrets.GPG_PASSPHRASE }}
          JRELEASER_MAVENCENTRAL_USERNAME: ${{ secrets.CENTRAL_USERNAME }}
          JRELEASER_MAVENCENTRAL_PASSWORD: ${{ secrets.CENTRAL_PASSWORD }}
