import type { IterationEvent, ProbeEvent } from '@benders-ts/benders';
import type { Labels, StepEvent } from '../solver/messages.js';

export type Cut = NonNullable<IterationEvent['cut']>;

export interface Iteration {
  readonly probes: readonly ProbeEvent[];
  /** Missing when the run ended in the master. */
  readonly outcome?: IterationEvent;
}

/** One moment of a run. An iteration has one for its master, one for each probe and one for its subproblem. */
export interface Step {
  /** From 0. */
  readonly iteration: number;
  readonly stage: 'master' | 'probe' | 'subproblem';
  /** How many of the iteration's probes have been made. */
  readonly probes: number;
}

export function groupIterations(events: readonly StepEvent[]): Iteration[] {
  const iterations: Iteration[] = [];
  let probes: ProbeEvent[] = [];
  for (const event of events) {
    if (event.type === 'probe') probes.push(event);
    else {
      iterations.push({ probes, outcome: event });
      probes = [];
    }
  }
  return probes.length > 0 ? [...iterations, { probes }] : iterations;
}

export function listSteps(iterations: readonly Iteration[]): Step[] {
  return iterations.flatMap(({ probes, outcome }, iteration): Step[] => [
    { iteration, stage: 'master', probes: 0 },
    ...probes.map((_, index): Step => ({ iteration, stage: 'probe', probes: index + 1 })),
    ...(outcome ? [{ iteration, stage: 'subproblem', probes: probes.length } as const] : []),
  ]);
}

/** The probes of a step's interval. `textbook` starts one in each iteration; `bisection` keeps one for the run. */
export function probesOfInterval(
  iterations: readonly Iteration[],
  step: Step,
  method: Labels['method'],
): { probes: readonly ProbeEvent[]; made: number } {
  if (method === 'textbook') return { probes: iterations[step.iteration].probes, made: step.probes };
  const upTo = (end: number): ProbeEvent[] => iterations.slice(0, end).flatMap(({ probes }) => probes);
  return { probes: upTo(iterations.length), made: upTo(step.iteration).length + step.probes };
}

/** The cuts in an iteration's master. `textbook` reports a cut as it enters, `bisection` as it is made. */
export function masterCuts(
  iterations: readonly Iteration[],
  iteration: number,
  method: Labels['method'],
): Cut[] {
  return iterations
    .slice(0, method === 'textbook' ? iteration + 1 : iteration)
    .flatMap(({ outcome }) => outcome?.cut ?? []);
}

/** The cut that an iteration's duals give, if the run used it. */
export function cutMadeBy(
  iterations: readonly Iteration[],
  iteration: number,
  method: Labels['method'],
): Cut | undefined {
  return iterations[method === 'textbook' ? iteration + 1 : iteration]?.outcome?.cut;
}
