import { createBackend } from '@benders-ts/backend-highs';
import { findViolations, type IntegerProgram } from '@benders-ts/core/backend';
import type { Random } from '../../../test/support/random.js';
import { FAMILIES, toProgram } from './families.js';

export const highs = await createBackend();

/** One program of each family, with the optimum that HiGHS finds. */
export async function solvedFamilies(random: Random, size: number) {
  const solved = [];
  for (const [name, generate] of Object.entries(FAMILIES)) {
    const program = toProgram(generate(random, size));
    solved.push({ name, program, expected: await highs.integer.optimize(program) });
  }
  return solved;
}

/** Every point of a program whose columns are all integer and boxed. */
export function allPoints(program: IntegerProgram) {
  let points: number[][] = [[]];
  program.colLower.forEach((lower, j) => {
    const values = Array.from({ length: program.colUpper[j] - lower + 1 }, (_, k) => lower + k);
    points = points.flatMap((point) => values.map((value) => [...point, value]));
  });
  return points
    .map((point) => Float64Array.from(point))
    .filter((x) => findViolations(program, x).length === 0);
}
