export { branchAndCut } from './branch-and-cut.js';
export type {
  Frontier,
  LazyConstraints,
  OpenNode,
  PointContext,
  SearchOptions,
  SearchResult,
  SearchTechnique,
  Separation,
  Solution,
} from './options.js';
export { withWholeBounds } from './whole-numbers.js';
