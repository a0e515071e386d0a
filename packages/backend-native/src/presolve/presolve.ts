import { dot, type LinearProgram, type LpOptimal } from '@benders-ts/core/backend';
import { reduceColumn } from './column-reductions.js';
import type { Undo } from './postsolve.js';
import { ReducedProgram } from './reduced-program.js';
import { reduceRow } from './row-reductions.js';

/** Passes end with one that removes less than this share of the rows and columns. */
const WORTHWHILE_SHARE = 0.003;

export interface Presolved {
  readonly program: LinearProgram;
  /** The original program's optimum, with duals, from the reduced one's. */
  postsolve(reduced: LpOptimal): LpOptimal;
}

function scatter(values: Float64Array, places: Int32Array, length: number): Float64Array {
  const full = new Float64Array(length);
  for (let k = 0; k < places.length; k++) full[places[k]] = values[k];
  return full;
}

function reduceAll(live: Int32Array, reduce: typeof reduceRow, program: ReducedProgram, undos: Undo[]): void {
  for (let item = 0; item < live.length; item++) if (live[item] >= 0) reduce(program, item, undos);
}

/**
 * Finds a smaller program with the same optimum, and yields between passes so that it can be stopped.
 * It never decides a status: the simplex does, with proof.
 */
export function* presolve(original: LinearProgram): Generator<undefined, Presolved> {
  const { rows, cols } = original.matrix;
  const reduced = new ReducedProgram(original);
  const undos: Undo[] = [];
  let before = 0;
  reduceAll(reduced.liveRow, reduceRow, reduced, undos);
  do {
    before = reduced.removals;
    yield;
    reduceAll(reduced.liveColumn, reduceColumn, reduced, undos);
    yield;
    reduceAll(reduced.liveRow, reduceRow, reduced, undos);
  } while (reduced.removals - before > WORTHWHILE_SHARE * (rows + cols));
  const kept = reduced.extract();
  return {
    program: kept.program,
    postsolve(result: LpOptimal): LpOptimal {
      const solution = {
        x: scatter(result.x, kept.cols, cols),
        rowDuals: scatter(result.rowDuals, kept.rows, rows),
        reducedCosts: scatter(result.reducedCosts, kept.cols, cols),
      };
      for (let k = undos.length - 1; k >= 0; k--) undos[k](solution);
      return { ...result, ...solution, objective: dot(original.cost, solution.x) };
    },
  };
}
