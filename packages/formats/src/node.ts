export {
  type FileOptions,
  readDecomposition,
  readModel,
  readSolution,
  writeModel,
  writeSolution,
} from './node/files.js';
