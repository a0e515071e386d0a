// A whole backend from a classroom simplex that returns a point and nothing else.
// Try it with: npm start -- solve MODEL --backend ./examples/tableau-backend.js
import { rowsOf, wrapSolver } from '@benders-ts/core/backend';

const ZERO = 1e-9;

/** The rows as `terms · x <= limit`, each a dense array with the limit last. */
function inequalities(program) {
  return rowsOf(program).flatMap(({ index, value, lower, upper }) => {
    const terms = new Array(program.matrix.cols).fill(0);
    for (const [k, j] of index.entries()) terms[j] = value[k];
    const sides = [[...terms, upper], [...terms, lower].map((entry) => -entry)];
    return sides.filter((side) => side.at(-1) < Infinity);
  });
}

/** Minimises over x >= 0 by dual pivots until there is a point, then by primal ones. */
function simplex(program, { deadline = Infinity }) {
  const n = program.matrix.cols;
  const rows = inequalities(program);
  const costs = [...program.cost, 0];
  const basic = rows.map((_, i) => n + i);
  const nonbasic = [...program.cost.keys()];

  const pivot = (i, j) => {
    const size = rows[i][j];
    rows[i][j] = 1;
    rows[i] = rows[i].map((entry) => entry / size);
    for (const row of [...rows, costs]) {
      const factor = row[j];
      if (row === rows[i] || factor === 0) continue;
      row[j] = 0;
      for (let k = 0; k <= n; k++) row[k] -= factor * rows[i][k];
    }
    [basic[i], nonbasic[j]] = [nonbasic[j], basic[i]];
  };
  /** The position with the least score. Those scored Infinity do not count. */
  const least = (list, score) => {
    const scores = list.map((_, k) => score(k));
    const best = Math.min(...scores);
    return best < Infinity ? scores.indexOf(best) : -1;
  };
  /** The ratio test. The small terms break ties in favour of large pivots. */
  const ratio = (room, step) => (step > ZERO ? (Math.max(room, 0) + ZERO) / step : Infinity);
  const point = () => program.cost.map((_, j) => rows[basic.indexOf(j)]?.[n] ?? 0);

  for (let pivots = 0; pivots < 20 * (n + rows.length); pivots++) {
    if (performance.now() >= deadline) return { status: 'limit' };
    let i = least(rows, (k) => (rows[k][n] < -ZERO ? rows[k][n] : Infinity));
    let j;
    if (i >= 0) {
      j = least(nonbasic, (k) => ratio(costs[k], -rows[i][k]));
      if (j < 0) return { status: 'infeasible' };
    } else {
      j = least(nonbasic, (k) => (costs[k] < -ZERO ? costs[k] : Infinity));
      if (j < 0) return { status: 'optimal', x: point() };
      i = least(rows, (k) => ratio(rows[k][n], rows[k][j]));
      if (i < 0) return { status: 'unbounded', x: point() };
    }
    pivot(i, j);
  }
  return { status: 'unknown', reason: 'it cycles' };
}

export async function createBackend() {
  return wrapSolver({
    name: 'tableau',
    license: 'MIT',
    capabilities: { warmStart: false, duals: false, rays: false },
    nonNegativeColumns: true,
    branchingRange: 0,
    solve: simplex,
  });
}
