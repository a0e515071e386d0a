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
