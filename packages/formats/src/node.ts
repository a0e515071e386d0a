export {
  type FileOptions,
  readDecomposition,
  readModel,
  readSolution,
  writeModel,
  writeSolution,
  writeTable,
} from './node/files.js';
