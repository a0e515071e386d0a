import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { decodeText, FormatError } from '@benders-ts/formats';
import { isBackendPath } from './load-backend.js';
import { type Config, OPTIONS, type OptionName } from './options.js';

const DEFAULT_FILE = 'benders.config.json';

export interface LoadedConfig extends Config {
  /** The folder of the config file, where the packages that it names are sought first. */
  readonly folder?: string;
}

async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause = code === 'EISDIR' ? 'this is a folder, not a config file' : message;
    throw new FormatError(code === 'ENOENT' ? 'no such config file' : cause, file);
  });
  return decodeText(bytes, file);
}

function withAbsolutePaths(config: Config, folder: string): Config {
  const entries = Object.entries(config).map(([name, value]) => {
    const { kind } = OPTIONS[name as OptionName];
    const isPath = kind === 'file' || (kind === 'backend' && isBackendPath(value as string, folder));
    return [name, isPath ? resolve(folder, value as string) : value];
  });
  return Object.fromEntries(entries);
}

/**
 * Reads and checks a config file. Without a path it reads benders.config.json in the working folder,
 * and gives an empty config if there is none. Paths in the result are absolute.
 */
export async function loadConfig(path?: string): Promise<LoadedConfig> {
  if (path === undefined && !existsSync(DEFAULT_FILE)) return {};
  const file = path ?? DEFAULT_FILE;
  const folder = dirname(resolve(file));
  const { parseConfig } = await import('./parse-config.js');
  return { ...withAbsolutePaths(parseConfig(await readText(file), file), folder), folder };
}
