import { FATAL_CODES } from '../model/fatal-codes.ts';
import { sortedUnique } from '../model/text.ts';
import { lostUncheckedFile } from './baseline/lost-unchecked-file.ts';
import { newDependency } from './baseline/new-dependency.ts';
import { noBaseline } from './baseline/no-baseline.ts';
import { sizeJump } from './baseline/size-jump.ts';
import { ambiguousNative } from './bindings/ambiguous-native.ts';
import { javaFloor } from './bindings/java-floor.ts';
import { mangledNative } from './bindings/mangled-native.ts';
import { missingExport } from './bindings/missing-export.ts';
import { unboundNative } from './bindings/unbound-native.ts';
import { copyleft } from './collect/copyleft.ts';
import { nameClash } from './collect/name-clash.ts';
import { openedByName } from './collect/opened-by-name.ts';
import { passedOver } from './collect/passed-over.ts';
import { signatureRemoved } from './collect/signature-removed.ts';
import { systemFile } from './collect/system-file.ts';
import { thirdParty } from './collect/third-party.ts';
import { unusedInclude } from './collect/unused-include.ts';
import { unusedPattern } from './collect/unused-pattern.ts';
import { badMetadata, missingLibrary, notALibrary, wrongArchitecture } from './contents/defects.ts';
import { manifestRepaired } from './contents/manifest-repaired.ts';
import { noNatives } from './contents/no-natives.ts';
import { replacedEntry } from './contents/replaced-entry.ts';
import { staleLibrary } from './contents/stale-library.ts';
import { duplicatePlatform } from './gate/duplicate-platform.ts';
import { missingPlatform } from './gate/missing-platform.ts';
import { noRunner } from './gate/no-runner.ts';
import { untestedPlatform } from './gate/untested-platform.ts';
import { wrongBundle } from './gate/wrong-bundle.ts';
import { buildPath } from './library/build-path.ts';
import { cpuFloor } from './library/cpu-floor.ts';
import { debugInfo } from './library/debug-info.ts';
import { executableStack } from './library/executable-stack.ts';
import { glibcFloor, libstdcxxFloor, macosFloor } from './library/floors.ts';
import { debugRuntime, desktopDependency, msvcRuntime } from './library/host-dependencies.ts';
import { invalidSignature } from './library/invalid-signature.ts';
import { leakedSymbols } from './library/leaked-symbols.ts';
import { loadOrder } from './library/load-order.ts';
import { macosSdk } from './library/macos-sdk.ts';
import { missingDependency } from './library/missing-dependency.ts';
import { pageAlignment } from './library/page-alignment.ts';
import { staticTls } from './library/static-tls.ts';
import { textRelocations } from './library/text-relocations.ts';
import { undefinedSymbol } from './library/undefined-symbol.ts';
import { unreachableDependency } from './library/unreachable-dependency.ts';
import { windowsFloor } from './library/windows-floor.ts';
import { callNotRedirected } from './loader/call-not-redirected.ts';
import { loaderBypassed } from './loader/loader-bypassed.ts';
import { loaderNotCalled } from './loader/loader-not-called.ts';
import { needsTurnKeySupport } from './loader/needs-turnkey-support.ts';
import { redirectedCall } from './loader/redirected-call.ts';
import { sharedDll } from './loader/shared-dll.ts';
import { unsupportedPlatform } from './loader/unsupported-platform.ts';
import type { Rule } from './rule.ts';
import { deploymentFailed } from './runtime/deployment-failed.ts';
import { initializerFailed } from './runtime/initializer-failed.ts';
import { loadFailed } from './runtime/load-failed.ts';
import { loadedFromOutside } from './runtime/loaded-from-outside.ts';
import { loadedTwice } from './runtime/loaded-twice.ts';
import { mainClassFailed } from './runtime/main-class-failed.ts';
import { blockedTest } from './runtime/no-container.ts';
import { noJvm } from './runtime/no-jvm.ts';
import { notInitialized } from './runtime/not-initialized.ts';
import { redeployFailed } from './runtime/redeploy-failed.ts';
import { signalHandler } from './runtime/signal-handler.ts';
import { centralRequirement } from './stage/central-requirement.ts';
import { differentBuild } from './stage/different-build.ts';
import { checksumMismatch, replacedArtifact, staleSignature } from './stage/replaced-files.ts';

/** Every rule. Findings of one scope and severity are shown in this order, so a cause comes before its effects. */
export const RULES: readonly Rule[] = [
  missingPlatform,
  duplicatePlatform,
  badMetadata,
  missingLibrary,
  notALibrary,
  wrongArchitecture,
  noNatives,
  staleLibrary,

  loadFailed,
  loadedFromOutside,
  mainClassFailed,
  initializerFailed,
  notInitialized,
  loadedTwice,
  deploymentFailed,
  redeployFailed,
  signalHandler,
  wrongBundle,
  untestedPlatform,
  noJvm,
  blockedTest,
  noRunner,

  missingDependency,
  unreachableDependency,
  loadOrder,
  undefinedSymbol,
  invalidSignature,
  desktopDependency,
  msvcRuntime,
  debugRuntime,
  executableStack,
  textRelocations,
  pageAlignment,
  staticTls,
  cpuFloor,
  leakedSymbols,
  macosSdk,
  buildPath,
  mangledNative,
  glibcFloor,
  libstdcxxFloor,
  macosFloor,
  windowsFloor,
  javaFloor,
  debugInfo,

  passedOver,
  systemFile,
  openedByName,
  nameClash,
  unusedInclude,
  unusedPattern,
  signatureRemoved,
  copyleft,
  thirdParty,

  replacedEntry,
  manifestRepaired,
  callNotRedirected,
  redirectedCall,
  unsupportedPlatform,
  unboundNative,
  ambiguousNative,
  missingExport,
  loaderNotCalled,
  loaderBypassed,
  sharedDll,
  needsTurnKeySupport,

  noBaseline,
  newDependency,
  sizeJump,
  lostUncheckedFile,

  differentBuild,
  checksumMismatch,
  replacedArtifact,
  staleSignature,
  centralRequirement,
];

/** Every id that a finding can have, and that `ignore` takes. */
export const FINDING_IDS = sortedUnique([...RULES.map(({ id }) => id), ...FATAL_CODES]);
