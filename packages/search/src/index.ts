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
export { polish } from './polish.js';
export { roundRowBounds } from './whole-numbers.js';
