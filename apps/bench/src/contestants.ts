import type { Method, SolveOptions } from '@benders-ts/benders';
import { InputError } from '@benders-ts/core';

/** The one solver that is a program and no backend. */
export const CBC = 'cbc';

/** Options of `solve` that differ from its defaults, and a name for that. */
export interface Variant {
  readonly name: string;
  readonly options: Partial<SolveOptions>;
}

/** One way to solve a model. With method `whole` it is a peer. */
export interface Contestant {
  readonly name: string;
  readonly backend: string;
  readonly method: Method;
  readonly variant?: Variant;
}

export interface Choice {
  readonly backends: readonly string[];
  readonly methods: readonly Method[];
  readonly peers: readonly string[];
  readonly variants: readonly Variant[];
}

function contestant(backend: string, method: Method, variant?: Variant): Contestant {
  return { name: `${backend}/${method}${variant ? ` ${variant.name}` : ''}`, backend, method, variant };
}

/** Speed-ups are measured against this one. */
export const REFERENCE = contestant('highs', 'whole').name;

/** Backends × methods, each plain and in every variant, and then the peers. */
export function listContestants({ backends, methods, peers, variants }: Choice): Contestant[] {
  if (backends.includes(CBC)) throw new InputError(`${CBC} is no backend; name it in --peers`);
  const all = [
    ...backends.flatMap((backend) =>
      methods.flatMap((method) =>
        [undefined, ...variants].map((variant) => contestant(backend, method, variant)),
      ),
    ),
    ...peers.map((peer) => contestant(peer, 'whole')),
  ];
  if (all.length === 0) throw new InputError('there is nothing to run: choose a backend or a peer');
  return [...new Map(all.map((entry) => [entry.name, entry])).values()];
}
