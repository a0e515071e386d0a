import { fileURLToPath } from 'node:url';
import { loadBackend } from '@benders-ts/config';
import type { Backend } from '@benders-ts/core';

/** Packages are sought beside the bench first, so that the backends measured are this checkout's. */
export function openBackend(name: string): Promise<Backend> {
  return loadBackend(name, fileURLToPath(new URL('.', import.meta.url)));
}
