export { type ReadOptions, readModel } from './node/read-model.js';
