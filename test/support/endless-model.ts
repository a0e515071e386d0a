import { seeded } from './random.js';

/** A market split problem: points abound, but branching would take hours to prove the best. */
export function endlessModel(): string {
  const random = seeded(1);
  const names = Array.from({ length: 50 }, (_, col) => `x${col}`);
  const rows = [0, 1, 2, 3, 4, 5].map((row) => {
    const weights = names.map(() => random.int(1, 99));
    const half = Math.floor(weights.reduce((sum, weight) => sum + weight) / 2);
    return ` ${names.map((name, col) => `${weights[col]} ${name}`).join(' + ')} + under${row} - over${row} = ${half}\n`;
  });
  const misses = rows.map((_, row) => `under${row} + over${row}`).join(' + ');
  return `Minimize\n ${misses}\nSubject To\n${rows.join('')}Binary\n ${names.join(' ')}\nEnd\n`;
}
