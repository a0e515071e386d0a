export { checkpointFile } from './checkpoint/checkpoint-file.js';
