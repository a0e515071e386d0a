// What a worker thread loads to get a contestant's backend.
export { openBackend as createBackend } from './backend.js';
