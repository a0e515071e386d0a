#!/usr/bin/env node
import { BAD_INPUT } from './exit-codes.js';
import { runProgram } from './program.js';

/** How long what is still open may take to close by itself, once the output has been delivered. */
const LINGER_MS = 1000;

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

const code = await runProgram(process.argv.slice(2));
if (!outputLost) process.exitCode = code;

// A backend may have left a timer or a socket open. Exiting any sooner would cut short a slow pipe.
process.stdout.write('', () => setTimeout(() => process.exit(), LINGER_MS).unref());
