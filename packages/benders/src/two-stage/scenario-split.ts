import type { TwoStageProblem } from '@benders-ts/core';
import { dot, findViolations } from '@benders-ts/core/backend';
import type { Solution } from '@benders-ts/search';
import { BlockExtractor } from '../decompose/block-extractor.js';
import { corePoint } from '../decompose/core-point.js';
import type { Split } from '../decompose/split.js';
import type { Run } from '../run/run.js';
import type { Layout } from './recourse/parts.js';
import { countScenarios, type Recourse, type ScenarioGroup } from './recourse/recourse.js';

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
  const groups = groupsOf(parts, run.uses('multi-cut') ? 100 : 1);
  return {
    master,
    masterCols,
    workload: { masterCols: masterCols.length, groups, repriceIdleRows: run.uses('idle-rows') },
    core: corePoint(
      master,
      parts.map(({ block }) => block),
    ),
    complete(x, results): Solution | undefined {
      if (findViolations(master, x).length > 0) return undefined;
      return {
        x: x.slice(),
        objective: results.reduce((sum, { value }) => sum + value, dot(master.cost, x)),
      };
    },
  };
}
