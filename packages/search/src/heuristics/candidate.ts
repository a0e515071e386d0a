import { dot } from '@benders-ts/core/backend';
import type { Row } from '../relaxation/row.js';
import type { SearchState } from '../search-state.js';

/** The rows that a solution is known to have to meet. */
function knownRows({ model, pool }: SearchState): Row[] {
  const lazy = pool.active.concat(pool.dormant).filter((row) => row.origin === 'lazy');
  return model.rows.concat(lazy);
}

/** Gives the epigraph columns their least values under the rows, and says whether all rows then hold. */
function complete(state: SearchState, x: Float64Array, rows: readonly Row[]): boolean {
  const { epigraph, cols } = state.model;
  const { lower, upper } = state.domain.global;
  for (let j = 0; j < cols; j++) if (epigraph[j]) x[j] = Math.max(lower[j], Math.min(0, upper[j]));
  const least = lower.slice();
  for (const row of rows) {
    if (row.key >= 0) least[row.key] = Math.max(least[row.key], x[row.key] + row.violation(x));
  }
  for (let j = 0; j < cols; j++) {
    if (!epigraph[j] || least[j] === -Infinity) continue;
    if (least[j] > upper[j]) return false;
    x[j] = least[j];
  }
  return rows.every(
    (row) => row.key >= 0 || row.violation(x) <= row.tolerance(false) || repair(state, x, row),
  );
}

/** Meets a row over several epigraph columns by raising one of them. */
function repair({ model, domain }: SearchState, x: Float64Array, row: Row): boolean {
  const k = row.index.findIndex((j) => model.epigraph[j] === 1 && domain.global.upper[j] === Infinity);
  if (k < 0 || row.value[k] === 0) return false;
  x[row.index[k]] += (row.violation(x) * row.scale) / Math.abs(row.value[k]);
  return row.violation(x) <= row.tolerance(false);
}

/**
 * Tries a point whose integer columns are whole. Judging is dear, so the lazy constraints are asked
 * only if the point beats the cutoff under the rows known so far.
 */
export async function tryCandidate(state: SearchState, x: Float64Array): Promise<void> {
  if (!complete(state, x, knownRows(state))) return;
  if (dot(state.model.program.cost, x) >= state.incumbent.cutoff) return;
  await state.offer(x);
}
