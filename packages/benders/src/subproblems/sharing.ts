// Divides the groups of a workload, and the rounds over them, among threads or machines.
import { type GroupResult, groupWork, type RoundRequest, type Workload } from './evaluator.js';

/** What one owner is asked in a round. */
export interface Part<Owner> {
  readonly owner: Owner;
  readonly request: RoundRequest;
  /** Where its groups stand in the whole request. */
  readonly positions: readonly number[];
}

/** The fractional parts of its multiples spread any run of neighbours evenly, and have no period. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Gives each group an owner, so that all have about the same work and neighbours lie apart. A group
 * stays with its `previous` owner, who has its bases, as far as that owner's fair share allows.
 */
export function dealGroups<Owner>(
  workload: Workload,
  hands: readonly Owner[],
  previous: readonly Owner[] = [],
): Owner[] {
  const work = workload.groups.map(groupWork);
  const fairShare = work.reduce((sum, each) => sum + each, 0) / hands.length;
  const handOf = new Map(hands.map((owner, hand) => [owner, hand]));
  const loads = hands.map(() => 0);
  const owners = new Array<Owner>(work.length);
  const give = (group: number, hand: number): void => {
    owners[group] = hands[hand];
    loads[hand] += work[group];
  };

  const loose: number[] = [];
  for (const group of [...work.keys()].sort((a, b) => ((a * GOLDEN_RATIO) % 1) - ((b * GOLDEN_RATIO) % 1))) {
    const hand = handOf.get(previous[group]);
    if (hand !== undefined && loads[hand] + work[group] / 2 <= fairShare) give(group, hand);
    else loose.push(group);
  }
  for (const group of loose.sort((a, b) => work[b] - work[a] || a - b)) {
    give(
      group,
      loads.reduce((lightest, load, hand) => (load < loads[lightest] ? hand : lightest), 0),
    );
  }
  return owners;
}

/** The workload with holes in place of the other groups. It can be asked only for those that it kept. */
export function keepGroups(workload: Workload, keeps: (group: number) => boolean): Workload {
  const groups = new Array(workload.groups.length);
  workload.groups.forEach((group, g) => {
    if (keeps(g)) groups[g] = group;
  });
  return { ...workload, groups };
}

/** A part for each owner of a group that is asked for. */
export function divideRound<Owner>(request: RoundRequest, owners: readonly Owner[]): Part<Owner>[] {
  const positionsOf = new Map<Owner, number[]>();
  for (let k = 0; k < request.groups.length; k++) {
    const owner = owners[request.groups[k]];
    const positions = positionsOf.get(owner);
    if (positions) positions.push(k);
    else positionsOf.set(owner, [k]);
  }
  return Array.from(positionsOf, ([owner, positions]) => {
    const groups = new Int32Array(positions.length);
    for (let k = 0; k < groups.length; k++) groups[k] = request.groups[positions[k]];
    return { owner, request: { ...request, groups }, positions };
  });
}

/** The results of a whole round, from those of each of its parts. */
export function gatherRound(
  parts: readonly Part<unknown>[],
  answers: readonly (readonly GroupResult[])[],
): GroupResult[] {
  const results = new Array<GroupResult>(parts.reduce((count, part) => count + part.positions.length, 0));
  parts.forEach(({ positions }, p) => {
    for (let k = 0; k < positions.length; k++) results[positions[k]] = answers[p][k];
  });
  return results;
}
