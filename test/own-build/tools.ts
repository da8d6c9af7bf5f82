import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt } from '../support/process.ts';
import { blocksOf } from './projects.ts';

const JUNIT = 'junit:junit:4.13.2';
const PLUGINS = { compiler: '3.14.0', surefire: '3.5.3', jar: '3.4.2', install: '3.1.4', deploy: '3.1.4' };

/** Both streams of a build that must pass. */
function logOf(program, args, options) {
  const { status, stdout, stderr } = attempt(program, args, options);
  assert.equal(status, 0, stdout + stderr);
  return stdout + stderr;
}

function dependencyXml(coordinates, scope) {
  const [group, name, version] = coordinates.split(':');
  return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version><scope>${scope}</scope></dependency>`;
}

/** Each has the files of an ordinary project with the page's lines, and runs the tool with a home in `work`. */
export const TOOLS = {
  maven: {
    classes: 'target/classes',
    files({ release, dependency }) {
      const [properties, plugin] = blocksOf('xml');
      const pinned = Object.entries(PLUGINS).map(
        ([name, version]) =>
          `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version></plugin>`,
      );
      return {
        'pom.xml': `<project><modelVersion>4.0.0</modelVersion>
          <groupId>com.example</groupId><artifactId>example</artifactId><version>1.0</version>
          <properties><maven.compiler.release>${release}</maven.compiler.release>${properties}</properties>
          <dependencies>${dependencyXml(JUNIT, 'test')}${dependency ? dependencyXml(dependency, 'compile') : ''}</dependencies>
          <build><plugins>${pinned.join('')}${plugin}</plugins></build></project>`,
      };
    },
    run: (args, options, work) =>
      logOf('mvn', ['--batch-mode', `-Dmaven.repo.local=${join(work, 'maven-home')}`, ...args], options),
    build: ['install'],
    release: (parts, repository) => [
      'deploy',
      '-Dcollect.skip',
      `-Dparts=${parts}`,
      `-DaltDeploymentRepository=folder::${pathToFileURL(repository)}`,
    ],
    upToDate: [/target\/classes\/ is up to date/, /Nothing to compile[^]*Nothing to compile/],
  },

  gradle: {
    classes: 'build/classes/bundled',
    files: ({ release, dependency }) => ({
      'settings.gradle.kts': 'rootProject.name = "example"',
      'build.gradle.kts': `plugins { \`java-library\`; \`maven-publish\` }
        group = "com.example"
        version = "1.0"
        repositories { mavenCentral() }
        dependencies { testImplementation("${JUNIT}"); ${dependency ? `api("${dependency}")` : ''} }
        tasks.withType<JavaCompile> { options.release = ${release} }
        publishing {
          publications { create<MavenPublication>("main") { from(components["java"]) } }
          repositories { maven { url = uri("repository") } }
        }
        ${blocksOf('kotlin').join('')}`,
    }),
    run: (args, options, work) =>
      logOf(
        'gradle',
        [
          '--no-daemon',
          '--console=plain',
          '--configuration-cache',
          '--warning-mode=fail',
          `--gradle-user-home=${join(work, 'gradle-home')}`,
          ...args,
        ],
        options,
      ),
    build: ['build'],
    release: (parts) => ['check', 'publish', `-Pparts=${parts}`],
    upToDate: [
      /Reusing configuration cache/,
      /:mergeNatives UP-TO-DATE/,
      /(\d+) actionable tasks: \1 up-to-date/,
    ],
  },
};
