// Maximise c·x + f·y subject to Ax + Gy <= b, with x >= 0 integer and y >= 0.
// Run with: npm run build && node examples/matrix-form.mjs
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { fromMatrices } from '@benders-ts/core';

export const problem = fromMatrices({
  c: [15, 25, 30],
  f: [5, 8, 9, 8],
  A: [
    [11, 12, 13],
    [20, 22, 25],
  ],
  G: [
    [14, 4, 6, 7],
    [16, 6, 10, 8],
  ],
  b: [40, 74],
});
const result = await solve(problem, { backend: await createBackend(), method: 'bisection' });

console.log(`${result.status}: ${result.objective.toFixed(2)}`);
for (const [name, value] of Object.entries(result.values))
  if (value !== 0) console.log(`${name} = ${value.toFixed(2)}`);
