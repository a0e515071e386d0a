import { INTEGRALITY_TOLERANCE, type SparseRow } from '@benders-ts/core/backend';
import type { Conflicts } from '../domain/probing.js';
import { LEAST_EFFICACY } from '../tolerances.js';

/** Cliques are grown from at most this many literals, the truest first. */
const MOST_SEEDS = 200;

/** Of literals that all conflict with each other at most one is true. Grows such sets greedily. */
export function cliqueCuts(conflicts: Conflicts, x: Float64Array): SparseRow[] {
  const truth = (literal: number): number => (literal & 1 ? x[literal >> 1] : 1 - x[literal >> 1]);
  const truestFirst = (a: number, b: number): number => truth(b) - truth(a) || a - b;
  const isPositive = (literal: number): boolean => truth(literal) > INTEGRALITY_TOLERANCE;
  const grow = (clique: number[], candidates: number[]): void => {
    for (const literal of candidates) {
      const rivals = conflicts.get(literal);
      if (clique.every((member) => rivals?.has(member))) clique.push(literal);
    }
  };
  const seeds = [...conflicts.keys()].filter((literal) => isPositive(literal) && isPositive(literal ^ 1));
  const covered = new Set<number>();
  const cuts: SparseRow[] = [];
  for (const seed of seeds.sort(truestFirst).slice(0, MOST_SEEDS)) {
    if (covered.has(seed)) continue;
    const neighbours = [...(conflicts.get(seed) ?? [])];
    const clique = [seed];
    grow(clique, neighbours.filter(isPositive).sort(truestFirst));
    if (clique.reduce((sum, literal) => sum + truth(literal), 0) <= 1 + LEAST_EFFICACY) continue;
    for (const literal of clique) covered.add(literal);
    grow(
      clique,
      neighbours.filter((literal) => !isPositive(literal)),
    );
    clique.sort((a, b) => a - b);
    cuts.push({
      index: Int32Array.from(clique, (literal) => literal >> 1),
      value: Float64Array.from(clique, (literal) => (literal & 1 ? 1 : -1)),
      lower: -Infinity,
      upper: 1 - clique.filter((literal) => !(literal & 1)).length,
    });
  }
  return cuts;
}
