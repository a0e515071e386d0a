import type { IterationEvent } from '@benders-ts/benders';
import { quantity } from '@benders-ts/plots';
import type { VNode } from 'preact';
import type { Labels } from '../solver/messages.js';
import { type Cut, cutMadeBy, type Iteration, masterCuts, type Step } from './steps.js';
import { boardNumber, inequality, namedValues, tellProbe, vector } from './wording.js';

/** Earlier cuts than these are only counted. */
const MOST_CUTS = 8;

const AIMS = {
  textbook:
    'The master seeks the best η that its cuts allow an integer x. It narrows an interval: a known point reaches α, and no point passes β.',
  bisection:
    'The master keeps one interval for the whole run: α is the true value of the best point so far, and no point passes β.',
};

interface Props {
  readonly iterations: readonly Iteration[];
  readonly step: Step;
  readonly labels: Labels;
}

/** The master as it stands, its newest cut marked. */
export function Master({ iterations, step, labels }: Props): VNode {
  const cuts = masterCuts(iterations, step.iteration, labels.method);
  const shown = cuts.slice(-MOST_CUTS);
  return (
    <section aria-label="Master">
      <h3>The master</h3>
      <div class="master">
        <div>{labels.sense === 'max' ? 'maximise' : 'minimise'} η subject to</div>
        {labels.method !== 'textbook' && (
          <div class="muted">its own rows, and the cuts from the LP relaxation</div>
        )}
        {cuts.length > shown.length && (
          <div class="muted">{quantity(cuts.length - shown.length, 'earlier cut')}</div>
        )}
        {shown.map((cut, index) => (
          <div class={index === shown.length - 1 ? 'cut newest' : 'cut'}>{inequality(cut, labels)}</div>
        ))}
      </div>
    </section>
  );
}

function Subproblem({
  outcome,
  cut,
  labels,
}: {
  outcome: IterationEvent;
  cut: Cut | undefined;
  labels: Labels;
}): VNode {
  const { x, estimate, value, recourse, duals } = outcome;
  const byName = (values: readonly number[], names: readonly string[]): string =>
    values.length === names.length && values.some((entry) => entry !== 0)
      ? ` [${namedValues(values, names)}]`
      : '';
  return (
    <>
      <p>
        The master proposes <b>x = {vector(x)}</b>
        <span class="muted">{byName(x, labels.masterNames)}</span>
        {estimate !== null && <> with η = {boardNumber(estimate)}</>}.
      </p>
      <p>
        {value === null ? (
          'With that x the subproblem has no solution.'
        ) : (
          <>
            With that x the subproblem gives w = {boardNumber(recourse)}, so the point is worth{' '}
            <b>{boardNumber(value)}</b>.
          </>
        )}{' '}
        {duals && (
          <>
            Its {value === null ? 'dual ray is' : 'duals are'} <b>u = {vector(duals)}</b>
            <span class="muted">{byName(duals, labels.rowNames)}</span>.
          </>
        )}
      </p>
      {cut && (
        <p>
          The {cut.kind} cut that follows is <b>{inequality(cut, labels)}</b>.
        </p>
      )}
      {outcome.objective !== null && boardNumber(outcome.objective) === boardNumber(outcome.bound) && (
        <p class="good">The two bounds meet at {boardNumber(outcome.objective)}.</p>
      )}
    </>
  );
}

/** What happens at one step, in words. */
export function Narration({ iterations, step, labels }: Props): VNode {
  const { probes, outcome } = iterations[step.iteration];
  const heading = (stage: string): VNode => (
    <h3>
      Iteration {step.iteration + 1}: {stage}
    </h3>
  );
  if (step.stage === 'subproblem' && outcome) {
    return (
      <>
        {heading('the subproblem')}
        <Subproblem
          outcome={outcome}
          cut={cutMadeBy(iterations, step.iteration, labels.method)}
          labels={labels}
        />
      </>
    );
  }
  if (step.stage === 'probe') {
    const { question, answer } = tellProbe(probes[step.probes - 1], labels);
    return (
      <>
        {heading(`probe ${step.probes} of ${probes.length}`)}
        <p>{question}</p>
        <p>
          <b>{answer}</b>
        </p>
      </>
    );
  }
  const newest = cutMadeBy(iterations, step.iteration - 1, labels.method);
  return (
    <>
      {heading('the master')}
      {newest && (
        <p>
          The {step.iteration === 0 ? 'first' : 'last'} duals give the cut <b>{inequality(newest, labels)}</b>
          .
        </p>
      )}
      <p>
        {probes.length > 0
          ? AIMS[labels.method === 'textbook' ? 'textbook' : 'bisection']
          : 'The master needs no probe: its LP relaxation has an integer optimum.'}
      </p>
    </>
  );
}
