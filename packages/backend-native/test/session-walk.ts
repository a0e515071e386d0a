import {
  fromRows,
  type LinearProgram,
  type LpResult,
  type LpSession,
  rowsOf,
} from '@benders-ts/core/backend';
import type { Random } from '../../../test/support/random.js';
import { RandomPrograms, type Shape } from './programs.js';

/** Makes random changes to a session, and yields each result with the program that it should answer. */
export function* walk(
  random: Random,
  shape: Shape,
  open: (program: LinearProgram) => LpSession,
  { steps = 12, fixedRows = false } = {},
): Generator<[LinearProgram, LpResult]> {
  const source = new RandomPrograms(random, shape);
  let program = source.program();
  let rows = rowsOf(program);
  const session = open(program);
  const changes = [
    () => {
      const other = source.colBounds();
      const changed = program.cost.map(() => +random.chance(0.3));
      const colLower = program.colLower.map((bound, j) => (changed[j] ? other.colLower[j] : bound));
      const colUpper = program.colUpper.map((bound, j) => (changed[j] ? other.colUpper[j] : bound));
      program = { ...program, colLower, colUpper };
      session.setColBounds(colLower, colUpper);
    },
    () => {
      rows = rows.map((row) => {
        const shift = random.chance(1 / rows.length) ? random.int(-1, 1) * (row.value[0] ?? 1) : 0;
        return { ...row, lower: row.lower + shift, upper: row.upper + shift };
      });
      const { rowLower, rowUpper } = fromRows(rows, shape.cols);
      session.setRowBounds(rowLower, rowUpper);
    },
    () => {
      program = { ...program, cost: source.costs(rows, program) };
      session.setCosts(program.cost);
    },
    () => session.setBasis?.(Uint8Array.from({ length: shape.cols + rows.length }, () => random.int(0, 3))),
    () => {
      const added = Array.from({ length: random.int(1, 4) }, () => source.row());
      rows = [...rows, ...added];
      session.addRows(added);
    },
    () => {
      const positions = [...rows.keys()].filter(() => random.chance(0.15));
      rows = rows.filter((_, i) => !positions.includes(i));
      session.removeRows(positions);
    },
  ].slice(0, fixedRows ? 4 : undefined);
  for (let step = 0; step < steps; step++) {
    if (random.chance(0.2)) session.solve({ iterations: random.int(0, 3) });
    const result = session.solve();
    yield [program, result];
    if (result.status === 'optimal' && session.probe && shape.cols > 0) {
      const col = random.int(0, shape.cols - 1);
      const at = result.x[col];
      for (const bound of [at - Math.abs(at) / 2, at + Math.abs(at) / 2]) {
        const [colLower, colUpper] = [program.colLower.with(col, bound), program.colUpper.with(col, bound)];
        yield [{ ...program, colLower, colUpper }, session.probe(col, bound, bound, {})];
      }
    }
    for (let count = random.int(1, 2); count > 0; count--) random.pick(changes)();
    program = { ...program, ...fromRows(rows, shape.cols) };
  }
}
