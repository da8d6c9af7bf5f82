# Merges the parts of this run into one JAR, or inspects a finished one. Then tests it on each platform, and gives a verdict.
# docs/github-actions.md says how to call it.
name: Release gate

on:
  workflow_call:
    inputs:
      prefix:
        description: The folder in the JAR. By default, the one given to TurnKey.load, or the binding's package.
        type: string
      builds:
        description: Give toJSON(needs). The verdict then fails unless each of those jobs succeeded.
        type: string
        default: '{}'
      jar-artifact:
        description: The artifact of this run that holds the binding's JAR.
        type: string
      bundle-artifact:
        description: In place of jar-artifact and the parts, the artifact that holds a finished JAR with its libraries.
        type: string
      jar:
        description: The JAR in either artifact, where it holds several.
        type: string
        default: '**/*.jar'
      classpath-artifact:
        description: An artifact of this run whose JARs go on the class path of the smoke tests, and of a finished JAR's inspection. If the run has none of that name, the gate warns.
        type: string
      test-artifact:
        description: An artifact of this run with the files that your tests read. It is unpacked as the working directory of main-class.
        type: string
      test-reports:
        description: Globs of the files that main-class writes in its working directory, such as "reports/*.xml". Each runner uploads them, after a failure too.
        type: string
      name:
        description: Tells apart several bundles in one run. The same as in collect.
        type: string
        default: bundle
      platforms:
        description: The platforms that must be there. By default, every leg of a build must deliver.
        type: string
      manifest:
        description: Lines for the manifest.
        type: string
      loader:
        description: What loads the libraries, turnkey, embedded or own. By default, embedded where the classes need it.
        type: string
      layout:
        description: Where the JAR's own loader looks, as lines such as "native/{os}-{arch}/{file}".
        type: string
      per-platform:
        description: Also make a JAR of classes only and one for each platform.
        type: boolean
        default: false
      classifier:
        description: With per-platform, your own classifiers, as lines such as "linux/amd64=linux_amd64".
        type: string
      platform-manifest:
        description: With per-platform, lines for the manifest of each platform's JAR.
        type: string
      baseline:
        description: The last release to compare with, as GROUP:NAME[:VERSION[:CLASSIFIER]]. Without a version, the newest.
        type: string
      baseline-repository:
        description: The Maven repository that has the baseline. The default is Maven Central.
        type: string
      max-glibc:
        description: The newest glibc that a library may need, in quotes, such as "2.28".
        type: string
      max-macos:
        description: The newest macOS that a library may need, in quotes, such as "11".
        type: string
      max-java:
        description: The newest Java that the classes may need, such as "8".
        type: string
      runners:
        description: 'Where to test a platform, as lines such as "linux/amd64: ubuntu-24.04".'
        type: string
      containers:
        description: 'Further images to test in, as lines such as "linux/amd64: oldest". A platform without a runner gets one by itself, unless this says none.'
        type: string
      container-engine:
        description: What runs the containers. By default docker, or podman if that does not work.
        type: string
      registry:
        description: The registry that registry-password is for.
        type: string
        default: docker.io
      registry-username:
        description: The account at that registry.
        type: string
      java-version:
        description: The Java releases to test with, such as "8, 21".
        type: string
      java-api-url:
        description: A mirror of Adoptium's API to download Java from.
        type: string
      main-class:
        description: A class of your own to run after the load.
        type: string
      main-arg:
        description: Arguments for the main class, one a line.
        type: string
      env:
        description: Variables for the main class, as lines of NAME=VALUE. The log shows them, so give secret ones in the secret env.
        type: string
      jvm-arg:
        description: Arguments for the JVM, one a line.
        type: string
      timeout:
        description: How many seconds each JVM may run.
        type: string
      allow-untested:
        description: The platforms that may go without a smoke test. They get no container by default.
        type: string
      ignore:
        description: The rules that do not count in the merge and the smoke tests, one a line. It cannot waive a failed load or a missing platform.
        type: string
      fail-on:
        description: What fails the merge and the smoke tests. It cannot make a failed load pass the verdict.
        type: string
      retention-days:
        description: How long artifacts are kept.
        type: string
      runs-on:
        description: The Linux runner for the merge and the verdict.
        type: string
        default: ubuntu-24.04
    secrets:
      env:
        description: Further variables for the main class, as lines of NAME=VALUE.
        required: false
      registry-username:
        description: In place of the input, for a name that is secret. GitHub drops any output that holds a secret, so it must not be part of an image's name.
        required: false
      registry-password:
        description: The password or token with which images are pulled. Without it, they are pulled with no login.
        required: false
    outputs:
      artifact:
        description: The name of the artifact that holds the verified JAR. Empty unless the gate passed.
        value: ${{ jobs.verdict.outputs.artifact }}
      jars-artifact:
        description: With per-platform, the name of the artifact that holds those JARs. Empty unless the gate passed.
        value: ${{ jobs.verdict.outputs.jars-artifact }}
      sha256:
        description: The SHA-256 of the verified JAR.
        value: ${{ jobs.verdict.outputs.sha256 }}
      platforms:
        description: Its platforms, one a line.
        value: ${{ jobs.verdict.outputs.platforms }}

permissions:
  contents: read

# "$/." is the action of this file's own repository and commit. "./" would be the caller's.
jobs:
  merge:
    runs-on: ${{ inputs.runs-on }}
    outputs:
      matrix: ${{ steps.merge.outputs.matrix || steps.inspect.outputs.matrix }}
      no-classpath: ${{ steps.classpath.outputs.absent }}
    steps:
      - if: inputs.bundle-artifact && (inputs.jar-artifact || inputs.prefix || inputs.loader || inputs.layout || inputs.manifest || inputs.per-platform || inputs.classifier || inputs.platform-manifest)
        shell: bash
        run: |
          echo '::error title=usage::bundle-artifact is tested as it is, so jar-artifact, prefix, loader, layout, manifest, per-platform, classifier and platform-manifest cannot go with it.'
          exit 2
      - if: (inputs.test-artifact || inputs.test-reports) && !inputs.main-class
        shell: bash
        run: |
          echo '::error title=usage::test-artifact and test-reports need main-class, the class that runs your tests.'
          exit 2
      - if: inputs.jar-artifact || inputs.bundle-artifact
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.jar-artifact || inputs.bundle-artifact }}
          path: ${{ runner.temp }}/binding
      # A build with no dependencies uploads no artifact. Unlike a name, a pattern may match nothing, and a download that fails still fails.
      - if: inputs.classpath-artifact
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: ${{ inputs.classpath-artifact }}
          path: ${{ runner.temp }}/classpath
      - id: classpath
        name: Check that the class path artifact exists
        if: inputs.classpath-artifact
        shell: bash
        env:
          NAME: ${{ inputs.classpath-artifact }}
          FOLDER: ${{ runner.temp }}/classpath
        run: |
          # As a pattern, a name with other signs may not match itself. The smoke tests ask for it by name.
          [[ ! -d $FOLDER && $NAME =~ ^[[:alnum:]_.\ -]+$ ]] || exit 0
          message="This run has no artifact named \"$NAME\", so the smoke tests get no further JARs. If the binding has no dependencies, remove classpath-artifact. Otherwise check that name, and the path that the build uploads."
          echo "::warning title=classpath-artifact::$message"
          echo "⚠️ $message" >> "$GITHUB_STEP_SUMMARY"
          echo 'absent=true' >> "$GITHUB_OUTPUT"
      - id: classes
        if: inputs.bundle-artifact && inputs.classpath-artifact && !steps.classpath.outputs.absent
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.classpath-artifact }}
          path: ${{ runner.temp }}/classes
      - id: inspect
        if: inputs.bundle-artifact
        uses: $/.
        with:
          mode: inspect
          name: ${{ inputs.name }}
          bundle: ${{ format('{0}/binding/{1}', runner.temp, inputs.jar) }}
          classpath: ${{ steps.classes.outcome == 'success' && format('{0}/classes/**/*.jar', runner.temp) || '' }}
          upload: true
          baseline: ${{ inputs.baseline }}
          baseline-repository: ${{ inputs.baseline-repository }}
          platforms: ${{ inputs.platforms }}
          max-glibc: ${{ inputs.max-glibc }}
          max-macos: ${{ inputs.max-macos }}
          max-java: ${{ inputs.max-java }}
          runners: ${{ inputs.runners }}
          containers: |
            auto
            ${{ inputs.containers }}
          allow-untested: ${{ inputs.allow-untested }}
          ignore: ${{ inputs.ignore }}
          fail-on: ${{ inputs.fail-on }}
          retention-days: ${{ inputs.retention-days }}
      - id: merge
        if: inputs.bundle-artifact == ''
        uses: $/.
        with:
          mode: merge
          name: ${{ inputs.name }}
          prefix: ${{ inputs.prefix }}
          jar: ${{ inputs.jar-artifact && format('{0}/binding/{1}', runner.temp, inputs.jar) }}
          platforms: ${{ inputs.platforms }}
          manifest: ${{ inputs.manifest }}
          loader: ${{ inputs.loader }}
          layout: ${{ inputs.layout }}
          max-glibc: ${{ inputs.max-glibc }}
          max-macos: ${{ inputs.max-macos }}
          max-java: ${{ inputs.max-java }}
          per-platform: ${{ inputs.per-platform }}
          classifier: ${{ inputs.classifier }}
          platform-manifest: ${{ inputs.platform-manifest }}
          baseline: ${{ inputs.baseline }}
          baseline-repository: ${{ inputs.baseline-repository }}
          runners: ${{ inputs.runners }}
          containers: |
            auto
            ${{ inputs.containers }}
          allow-untested: ${{ inputs.allow-untested }}
          ignore: ${{ inputs.ignore }}
          fail-on: ${{ inputs.fail-on }}
          retention-days: ${{ inputs.retention-days }}

  smoke-test:
    needs: merge
    # GitHub takes an empty matrix for an error.
    if: fromJSON(needs.merge.outputs.matrix || '{}').include[0]
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.merge.outputs.matrix) }}
    runs-on: ${{ matrix.runner }}
    steps:
      - id: classpath
        if: inputs.classpath-artifact && !needs.merge.outputs.no-classpath
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.classpath-artifact }}
          path: ${{ runner.temp }}/classpath
      - if: inputs.test-artifact
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.test-artifact }}
          path: ${{ runner.temp }}/tests
      - name: Set up qemu for a container of another CPU
        if: matrix.container
        shell: bash
        env:
          PLATFORM: ${{ matrix.platform }}
        run: |
          case ${PLATFORM#*/} in
            amd64) cpu=x86_64 ;;
            x86) cpu=i386 ;;
            *) cpu=${PLATFORM#*/} ;;
          esac
          case "$(uname -m) $cpu" in
            'x86_64 i386' | "$cpu $cpu") exit 0 ;;
          esac
          [[ -e /proc/sys/fs/binfmt_misc/qemu-$cpu ]] && exit 0
          sudo apt-get -qq update
          # Only a static qemu works in a container. Up to Ubuntu 24.04 that is a package of its own, which 26.04 no longer has.
          if [[ $(LC_ALL=C apt-cache policy qemu-user-static) == *'Candidate: '[0-9]* ]]; then
            sudo apt-get -qq install --no-install-recommends qemu-user-static binfmt-support
          else
            sudo apt-get -qq install --no-install-recommends qemu-user-binfmt
          fi
      - uses: $/.
        env:
          TURNKEY_REGISTRY: ${{ inputs.registry }}
          TURNKEY_REGISTRY_USERNAME: ${{ secrets.registry-username || inputs.registry-username }}
          # Outside a container, the code under test could read this step's environment.
          TURNKEY_REGISTRY_PASSWORD: ${{ matrix.container && secrets.registry-password || '' }}
        with:
          mode: smoke-test
          name: ${{ inputs.name }}
          platform: ${{ matrix.platform }}
          container: ${{ matrix.container }}
          container-engine: ${{ inputs.container-engine }}
          java-version: ${{ inputs.java-version }}
          java-api-url: ${{ inputs.java-api-url }}
          main-class: ${{ inputs.main-class }}
          main-arg: ${{ inputs.main-arg }}
          working-directory: ${{ inputs.test-artifact && format('{0}/tests', runner.temp) || '' }}
          env: |
            ${{ inputs.env }}
            ${{ secrets.env }}
          test-reports: ${{ inputs.test-reports }}
          classpath: ${{ steps.classpath.outcome == 'success' && format('{0}/classpath/**/*.jar', runner.temp) || '' }}
          jvm-arg: ${{ inputs.jvm-arg }}
          timeout: ${{ inputs.timeout }}
          ignore: ${{ inputs.ignore }}
          fail-on: ${{ inputs.fail-on }}
          retention-days: ${{ inputs.retention-days }}

  verdict:
    needs: [merge, smoke-test]
    # A required check that is skipped counts as passed.
    if: always()
    runs-on: ${{ inputs.runs-on }}
    outputs:
      artifact: ${{ steps.jobs.outcome == 'success' && steps.report.outputs.artifact || '' }}
      jars-artifact: ${{ steps.jobs.outcome == 'success' && steps.report.outputs.jars-artifact || '' }}
      sha256: ${{ steps.jobs.outcome == 'success' && steps.report.outputs.sha256 || '' }}
      platforms: ${{ steps.jobs.outcome == 'success' && steps.report.outputs.platforms || '' }}
    steps:
      # A job that dies leaves no part and no result, so only GitHub knows of it.
      - id: jobs
        name: Check that no job failed
        shell: bash
        env:
          BUILDS: ${{ join(fromJSON(inputs.builds).*.result, ' ') }}
          MERGE: ${{ needs.merge.result }}
          SMOKE_TEST: ${{ needs.smoke-test.result }}
        run: |
          expect_success() {
            [[ $2 == success ]] && return
            message="$1 did not succeed ($2), so the gate fails. Mend that job and re-run it."
            echo "::error title=failed-job::$message"
            echo "### ❌ $message" >> "$GITHUB_STEP_SUMMARY"
            exit 1
          }
          for result in $BUILDS; do expect_success 'A build' "$result"; done
          expect_success 'The merge or the inspection' "$MERGE"
          [[ $SMOKE_TEST == skipped ]] || expect_success 'A smoke test' "$SMOKE_TEST"
      - id: report
        if: always()
        uses: $/.
        with:
          mode: report
          name: ${{ inputs.name }}
          platforms: ${{ inputs.platforms }}
          allow-untested: ${{ inputs.allow-untested }}
          # stage relies on the stored verdict, so none is stored after a job has failed.
          upload: ${{ steps.jobs.outcome == 'success' }}
          retention-days: ${{ inputs.retention-days }}
