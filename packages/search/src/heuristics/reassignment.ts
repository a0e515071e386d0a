import type { Model } from '../model.js';
import type { SearchState } from '../search-state.js';
import { Annealing } from './annealing.js';
import { tryCandidate } from './candidate.js';

/** A program is an assignment program if at least this share of its integer columns are in choices. */
const CHOICE_SHARE = 0.8;
/** The limits are looked at after this many moves. */
const MOVES_AT_ONCE = 2000;

/** The disjoint rows that ask for exactly one of their binary columns, if those are most of the program. */
export function findChoices({ program, rows, integerCols }: Model): Int32Array[] {
  const { integer, colLower, colUpper } = program;
  const taken = new Uint8Array(integer.length);
  const isFree = (j: number): boolean =>
    integer[j] === 1 && colLower[j] === 0 && colUpper[j] === 1 && !taken[j];
  const choices: Int32Array[] = [];
  let count = 0;
  for (const { index, value, lower, upper } of rows) {
    if (lower !== upper || index.length < 2 || !value.every((a) => a === lower) || !index.every(isFree))
      continue;
    for (const j of index) taken[j] = 1;
    choices.push(index);
    count += index.length;
  }
  return count >= CHOICE_SHARE * integerCols.length ? choices : [];
}

/** Looks for better points of an assignment program, from the relaxation's point with each choice at its largest column. */
export async function reassign(
  state: SearchState,
  choices: readonly Int32Array[],
  moves: number,
): Promise<void> {
  const { relaxation, incumbent, domain } = state;
  const start = state.roundedPoint();
  for (const cols of choices) {
    for (const j of cols) start[j] = 0;
    start[cols.reduce((best, j) => (relaxation.x[j] > relaxation.x[best] ? j : best))] = 1;
  }
  const annealing = new Annealing(state.model, choices, start, 1 + state.nodes);
  const { value: bound, reduced } = relaxation.proof;
  const isOpen = (j: number): boolean =>
    domain.global.upper[j] === 1 && bound + reduced[j] < incumbent.cutoff;
  for (let left = moves; left > 0 && bound < incumbent.cutoff; left -= MOVES_AT_ONCE) {
    await state.pace();
    const options = choices.map((cols) => cols.filter(isOpen));
    const point = annealing.search(MOVES_AT_ONCE, incumbent.cutoff, options);
    if (!point) continue;
    const { cutoff } = incumbent;
    await tryCandidate(state, point);
    if (incumbent.cutoff < cutoff) left += MOVES_AT_ONCE;
  }
}
