// What a worker thread loads to get the backend of a name. It is an entry of the bundle.
export { openBackend as createBackend } from './backends.js';
