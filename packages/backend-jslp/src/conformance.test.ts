import { conformanceCases } from '@benders-ts/core/conformance';
import { test } from 'vitest';
import { createBackend } from './index.js';

const backend = await createBackend();

for (const { name, run } of conformanceCases) test(name, () => run(backend));
