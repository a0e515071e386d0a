#!/usr/bin/env node
import { BAD_INPUT } from './exit-codes.js';
import { runProgram } from './program.js';

// Whatever a backend logs must not mix with the result.
console.log = console.info = console.debug = console.error;

let outputLost = false;

// A reader that has seen enough, as `head` has, is no error. Progress that cannot be shown is none either.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || outputLost) return;
  outputLost = true;
  process.stderr.write(`benders: cannot write to standard output: ${error.message}\n`);
  process.exitCode = BAD_INPUT;
});
process.stderr.on('error', () => {});

// `process.exit` would cut short what a slow pipe has yet to take.
const code = await runProgram(process.argv.slice(2));
if (!outputLost) process.exitCode = code;
