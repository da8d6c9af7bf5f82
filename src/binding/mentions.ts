import { viewOn, type CallGraph, type Method } from './call-graph.ts';
import { survivesLinkError } from './failures.ts';
import { onEachSystem, type Reaches } from './reach.ts';
import { INITIALIZER, type LoadSearch } from './ways-to-load.ts';

/** A string in code that loads libraries, which may be the name or the path of one. */
export interface Mention {
  readonly text: string;
  /** How certainly users get to it. */
  readonly reaches: Reaches;
  /** The code goes on if a load fails there. */
  readonly isCaught: boolean;
  readonly isInInitializer: boolean;
}

export const mentionsIn = (
  graph: CallGraph,
  loads: LoadSearch,
  reachesOf: (method: Method) => Reaches,
): Mention[] =>
  graph.names
    .filter(({ from }) => loads.mayLoad(from))
    .map((use) => {
      const ofMethod = reachesOf(use.from);
      return {
        text: use.text,
        reaches: onEachSystem((system) => Math.min(ofMethod[system], viewOn(use, system).reach)),
        isCaught: survivesLinkError(use),
        isInInitializer: use.from.name === INITIALIZER,
      };
    });
