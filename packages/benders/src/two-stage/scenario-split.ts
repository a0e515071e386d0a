import { deterministicEquivalent, type TwoStageProblem } from '@benders-ts/core';
import { type IntegerProgram, toMinimization } from '@benders-ts/core/backend';
import { BlockExtractor } from '../decompose/block-extractor.js';
import { corePoint } from '../decompose/core-point.js';
import { completeMaster, type Split } from '../decompose/split.js';
import { withRelaxation } from '../masters/whole.js';
import type { Run } from '../run/run.js';
import { groupWork } from '../subproblems/evaluator.js';
import { meanScenario } from './mean-scenario.js';
import type { Layout } from './recourse/parts.js';
import { countScenarios, type Recourse, type ScenarioGroup } from './recourse/recourse.js';

/** The bounds on the number of θ. A tree solves its master far more often than it asks for a round. */
const FEWEST_GROUPS = 32;
const MOST_GROUPS = 200;
const MOST_GROUPS_IN_A_TREE = 50;
const GROUP_BALANCE = 0.5;

/**
 * More groups give finer cuts and fewer rounds, but the master's work for each round grows about as
 * groups² · links. It stays a fixed share of the scenarios' work if the groups grow as its square root.
 */
function groupCount(parts: readonly Recourse[], master: IntegerProgram): number {
  let work = 0;
  let links = 1;
  for (const recourse of parts) {
    work += groupWork({ recourse, first: 0, count: countScenarios(recourse) });
    links = Math.max(links, recourse.block.linking.length);
  }
  const most = master.integer.includes(1) ? MOST_GROUPS_IN_A_TREE : MOST_GROUPS;
  return Math.min(most, Math.max(FEWEST_GROUPS, Math.round(GROUP_BALANCE * Math.sqrt(work / links))));
}

/** Runs of neighbouring scenarios, which differ in the fewest factors. Each part has its share of them. */
function groupsOf(parts: readonly Recourse[], wanted: number): ScenarioGroup[] {
  const total = parts.reduce((sum, recourse) => sum + countScenarios(recourse), 0);
  return parts.flatMap((recourse) => {
    const scenarios = countScenarios(recourse);
    const count = Math.min(scenarios, Math.ceil((wanted * scenarios) / total));
    const edge = (g: number): number => Math.floor((g * scenarios) / count);
    return Array.from({ length: count }, (_, g) => ({
      recourse,
      first: edge(g),
      count: edge(g + 1) - edge(g),
    }));
  });
}

export function splitScenarios(
  problem: TwoStageProblem,
  layout: Layout,
  parts: readonly Recourse[],
  run: Run,
): Split {
  const masterCols = Int32Array.from({ length: problem.firstStageCols }, (_, col) => col);
  const master = new BlockExtractor(layout.pattern, masterCols).master(layout.masterRows);
  const groups = groupsOf(parts, run.uses('multi-cut') ? groupCount(parts, master) : 1);
  return {
    master,
    masterCols,
    workload: { masterCols: masterCols.length, groups, repriceIdleRows: run.uses('idle-rows') },
    core: corePoint(
      master,
      parts.map(({ block }) => block),
    ),
    async guess(): Promise<Float64Array | undefined> {
      const isFixed = master.colLower.every((lower, j) => lower === master.colUpper[j]);
      if (isFixed || !run.uses('mean-scenario')) return undefined;
      const program = toMinimization(deterministicEquivalent(meanScenario(problem)));
      return withRelaxation(run, program, (result) =>
        result.status === 'optimal' ? result.x.slice(0, masterCols.length) : undefined,
      );
    },
    complete: (x, results) => completeMaster(master, x, results),
  };
}
