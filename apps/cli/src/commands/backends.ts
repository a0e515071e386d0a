import { type Capabilities, InputError } from '@benders-ts/core';
import { printable } from '@benders-ts/plots/terminal';
import { ADAPTERS, openBackend } from '../backends.js';
import { SUCCESS } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { settingsFrom } from '../settings.js';
import { table } from '../views/text.js';

interface Listing {
  readonly name: string;
  readonly installed: boolean;
  readonly license: string | null;
  readonly capabilities: Capabilities | null;
  /** Why it cannot be used, and what to do about that. */
  readonly message?: string;
}

async function describe(name: string, from: string | undefined): Promise<Listing> {
  const known = ADAPTERS.get(name)?.license ?? null;
  try {
    const { license, capabilities } = await openBackend(name, from);
    return { name, installed: true, license: license ?? known, capabilities };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, installed: false, license: known, capabilities: null, message: error.message };
  }
}

function listingTable(listings: readonly Listing[]): string {
  const rows = listings.map(({ name, installed, license, capabilities: can }) => [
    printable(name),
    installed ? 'yes' : 'no',
    printable(license ?? 'not stated'),
    ...(can
      ? [can.warmStart ? 'yes' : 'no', can.duals ? 'own' : 'derived', can.rays ? 'own' : 'derived']
      : []),
  ]);
  const messages = listings.flatMap(({ message }) => (message ? `${printable(message)}\n` : [])).join('');
  const header = ['Backend', 'Installed', 'Licence', 'Warm start', 'Duals', 'Rays'];
  return table([header, ...rows]) + (messages && `\n${messages}`);
}

/** Lists our four backends, and any other that the flags or the config name. */
export async function backendsCommand(flags: Flags): Promise<number> {
  const config = await settingsFrom(flags);
  const named = [config.backend, config.masterBackend, config.subproblemBackend];
  const listings: Listing[] = [];
  for (const name of new Set([...ADAPTERS.keys(), ...named])) {
    if (name !== undefined) listings.push(await describe(name, config.folder));
  }
  process.stdout.write(config.json ? `${JSON.stringify({ backends: listings })}\n` : listingTable(listings));
  return SUCCESS;
}
