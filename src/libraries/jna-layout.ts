import { cpuOf, systemOf, type Platform, type System } from '../model/platform.ts';
import type { BundledLibrary } from './folder.ts';

/** As com.sun.jna.Platform.RESOURCE_PREFIX has them. JNA does not tell musl from glibc. */
const JNA_SYSTEMS: Record<System, string> = {
  linux: 'linux',
  'linux-musl': 'linux',
  freebsd: 'freebsd',
  osx: 'darwin',
  windows: 'win32',
};

export const jnaFolderOf = (platform: Platform): string =>
  `${JNA_SYSTEMS[systemOf(platform)]}-${cpuOf(platform).replace('amd64', 'x86-64')}`;

/** It lies in the folder of the JAR that JNA looks in on this platform. */
export const isInJnaLayout = (platform: Platform, { name, path }: BundledLibrary): boolean =>
  [jnaFolderOf(platform), ...(systemOf(platform) === 'osx' ? ['darwin'] : [])].some(
    (folder) => path === `${folder}/${name}`,
  );
