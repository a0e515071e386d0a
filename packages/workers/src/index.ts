export { type ThreadOptions, workerThreads } from './worker-threads.js';
