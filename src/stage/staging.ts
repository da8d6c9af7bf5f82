import type { Binding } from '../binding/binding.ts';
import type { Overwritten } from './additions.ts';
import type { Target } from './find-target.ts';
import type { Repository } from './layout.ts';
import type { StagePlan } from './plan.ts';
import type { Survey } from './survey.ts';

/** What the rules of stage read. */
export interface Staging extends Target {
  /** What messages call the bundle. */
  readonly file: string;
  /** The one that the bundle goes under. Without one, it replaces the main JAR. */
  readonly classifier: string | undefined;
  readonly binding: Binding;
  readonly repository: Repository;
  readonly plan: StagePlan;
  readonly overwritten: readonly Overwritten[];
  readonly survey: Survey;
}
