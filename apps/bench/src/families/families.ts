import { InputError, type Problem } from '@benders-ts/core';
import { Draws } from './draws.js';
import { capacitatedLocation, stochasticLocation, uncapacitatedLocation } from './location.js';
import { networkDesign } from './network.js';
import { powerExpansion } from './power.js';

export const SIZES = ['small', 'large'] as const;
export type Size = (typeof SIZES)[number];

interface Family extends Record<Size, readonly number[]> {
  /** What each number of a size counts. */
  readonly dimensions: readonly string[];
  /** What a size lacks, if it cannot be built. */
  readonly lacks?: (size: readonly number[]) => string | undefined;
  readonly generate: (draws: Draws, size: readonly number[]) => Problem;
}

export const FAMILIES: Readonly<Record<string, Family>> = {
  ufl: {
    dimensions: ['sites', 'clients'],
    small: [15, 30],
    large: [60, 600],
    generate: uncapacitatedLocation,
  },
  cflp: {
    dimensions: ['sites', 'clients'],
    small: [10, 25],
    large: [40, 300],
    generate: capacitatedLocation,
  },
  scflp: {
    dimensions: ['sites', 'clients', 'scenarios'],
    small: [6, 10, 10],
    large: [15, 30, 200],
    generate: stochasticLocation,
  },
  power: {
    dimensions: ['zones', 'days'],
    small: [2, 4],
    large: [3, 60],
    lacks: ([zones]) => (zones < 2 ? 'two zones or more' : undefined),
    generate: powerExpansion,
  },
  network: {
    dimensions: ['nodes', 'arcs', 'commodities', 'scenarios'],
    small: [6, 12, 3, 8],
    large: [8, 22, 5, 200],
    lacks: ([nodes, arcs]) =>
      arcs < nodes || arcs > nodes * (nodes - 1) ? 'from n to n(n − 1) arcs on n nodes' : undefined,
    generate: networkDesign,
  },
};

/** The model that `family` or `family:40x300` describes. Its name records the size and the seed. */
export function generate(description: string, preset: Size, seed: number): Problem & { name: string } {
  const [name, written, ...extra] = description.split(':');
  if (!Object.hasOwn(FAMILIES, name)) {
    throw new InputError(`there is no family "${name}"; choose from ${Object.keys(FAMILIES).join(', ')}`);
  }
  const family = FAMILIES[name];
  const size = written?.split('x').map(Number) ?? family[preset];
  const counts = size.every((count) => Number.isInteger(count) && count > 0);
  if (!counts || size.length !== family.dimensions.length || extra.length > 0) {
    const example = `${name}:${family.small.join('x')}`;
    throw new InputError(`"${description}" needs ${family.dimensions.join(' x ')}, as in ${example}`);
  }
  const lack = family.lacks?.(size);
  if (lack) throw new InputError(`"${description}" needs ${lack}`);
  return { ...family.generate(new Draws(seed), size), name: `${name}-${size.join('x')}-seed${seed}` };
}
