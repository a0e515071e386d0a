import { convergenceFigure, formatCount, Plot, Table } from '@benders-ts/plots';
import type { TracePoint } from '@benders-ts/plots/trace';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Labels, MOST_STEP_EVENTS, type StepEvent } from '../solver/messages.js';
import { Master, Narration } from './board.js';
import { Probes } from './probes.js';
import { groupIterations, listSteps, probesOfInterval } from './steps.js';
import { boardNumber, vector } from './wording.js';

/** Where the arrow keys have a meaning of their own. */
const USES_ARROWS = 'input:not([type=checkbox]), select, [contenteditable], .scroll';

interface Props {
  readonly events: readonly StepEvent[];
  readonly labels: Labels;
  /** The bounds that the run ended with. */
  readonly end: TracePoint | undefined;
}

/** The iterations of a `textbook` or `bisection` run, forwards and back. Nothing ahead of the step is shown. */
export function Stepper({ events, labels, end }: Props): VNode {
  const iterations = useMemo(() => groupIterations(events), [events]);
  const steps = useMemo(() => listSteps(iterations), [iterations]);
  const [position, setPosition] = useState(0);
  const last = steps.length - 1;
  const within = (target: number): number => Math.max(0, Math.min(last, target));

  useEffect(() => {
    const onKey = ({ key, target, altKey, metaKey }: KeyboardEvent): void => {
      const move = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0;
      if (move === 0 || altKey || metaKey || (target as Element).closest(USES_ARROWS)) return;
      setPosition((from) => within(from + move));
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [last]);

  const step = steps[within(position)];
  const outcomes = iterations.flatMap(({ outcome }) => outcome ?? []);
  const finished = step.iteration + (step.stage === 'subproblem' ? 1 : 0);
  const interval = probesOfInterval(iterations, step, labels.method);
  // A run that ends in the master has a last iteration with no subproblem, in which only β moves.
  const endsInMaster = end && outcomes.length < iterations.length && events.length < MOST_STEP_EVENTS;
  const bounds = [...outcomes, ...(endsInMaster ? [end] : [])].map((point, index) => ({
    ...point,
    iterations: index + 1,
  }));
  const nextEnd = steps.findIndex(({ stage }, index) => index > position && stage === 'subproblem');
  const previousEnd = steps.findLastIndex(({ stage }, index) => index < position && stage === 'subproblem');
  const button = (name: string, text: string, target: number): VNode => (
    <button
      type="button"
      aria-label={name}
      title={name}
      aria-disabled={within(target) === position}
      onClick={() => setPosition(within(target))}
    >
      {text}
    </button>
  );
  const rows = outcomes
    .slice(0, finished)
    .map(({ x, estimate, duals, recourse, objective, bound }, index) => [
      index + 1,
      vector(x),
      boardNumber(estimate),
      duals ? vector(duals) : '',
      recourse === null ? 'infeasible' : boardNumber(recourse),
      ...(labels.sense === 'max' ? [objective, bound] : [bound, objective]).map(boardNumber),
    ]);

  return (
    <section aria-label="Steps">
      <div class="row controls">
        {button('Previous iteration', '«', previousEnd)}
        {button('Back', '‹ Back', position - 1)}
        {button('Next', 'Next ›', position + 1)}
        {button('Next iteration', '»', nextEnd < 0 ? last : nextEnd)}
        <input
          type="range"
          aria-label="Step"
          min={1}
          max={steps.length}
          value={position + 1}
          onInput={(event) => setPosition(event.currentTarget.valueAsNumber - 1)}
        />
        <span class="muted">
          {position + 1}/{steps.length}
        </span>
      </div>
      <div class="narration" aria-live="polite">
        <Narration iterations={iterations} step={step} labels={labels} />
      </div>
      {events.length >= MOST_STEP_EVENTS && (
        <p class="notice">Only the first {formatCount(MOST_STEP_EVENTS)} probes and iterations were kept.</p>
      )}
      <div class="columns">
        <div>
          <Master iterations={iterations} step={step} labels={labels} />
          {interval.made > 0 && <Probes {...interval} />}
        </div>
        <div>
          <h3>The two bounds</h3>
          <Plot
            figure={convergenceFigure(bounds, 'iterations', position === last ? bounds.length : finished)}
            empty="There is no point and no bound to plot."
          />
          {rows.length > 0 && (
            <Table
              label="Iterations"
              head={['k', 'x', 'η', 'u', 'w', 'Lower', 'Upper']}
              rows={rows}
              current={step.stage === 'subproblem' ? step.iteration : undefined}
            />
          )}
        </div>
      </div>
    </section>
  );
}
