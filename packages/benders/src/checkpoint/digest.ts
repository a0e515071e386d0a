import { type Change, isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { transpose } from '@benders-ts/core/backend';

export async function sha256(parts: readonly ArrayBufferView[]): Promise<string> {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.byteLength, 0));
  let end = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), end);
    end += byteLength;
  }
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A copy in which −0 is 0, since readers differ in which they give. */
function plain(numbers: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(numbers);
  for (let k = 0; k < copy.length; k++) copy[k] += 0;
  return copy;
}

/** The matrix is taken by rows, because the order within a column is the reader's own choice. */
function problemParts(problem: Problem): ArrayBufferView[] {
  const { rows, cols, start, index, value } = transpose(problem.matrix);
  const { cost, colLower, colUpper, rowLower, rowUpper } = problem;
  const head = [rows, cols, problem.sense === 'max' ? -1 : 1, problem.offset];
  return [
    ...[head, cost, colLower, colUpper, rowLower, rowUpper, value].map(plain),
    problem.integer,
    start,
    index,
  ];
}

const TARGETS: readonly Change['target'][] = [
  'cost',
  'colLower',
  'colUpper',
  'rowLower',
  'rowUpper',
  'matrix',
];

function scenarioPart({ firstStageCols, firstStageRows, factors }: TwoStageProblem): Float64Array {
  const numbers = [firstStageCols, firstStageRows];
  for (const outcomes of factors) {
    numbers.push(outcomes.length);
    for (const { probability, changes } of outcomes) {
      numbers.push(probability, changes.length);
      for (const change of changes) {
        const [row, col] = ['row' in change ? change.row : -1, 'col' in change ? change.col : -1];
        numbers.push(TARGETS.indexOf(change.target), row, col, change.value);
      }
    }
  }
  return plain(numbers);
}

/** A digest of all of the model's numbers, but not of its names. Stored checkpoints depend on it. */
export function modelDigest(model: Problem | TwoStageProblem): Promise<string> {
  return sha256(isTwoStage(model) ? [...problemParts(model.core), scenarioPart(model)] : problemParts(model));
}
