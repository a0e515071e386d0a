import { type LoadedConfig, loadConfig } from '@benders-ts/config';
import type { Flags } from './flags.js';

/** The config file's options, overruled by the flags. */
export async function settingsFrom({ config: path, ...flags }: Flags): Promise<LoadedConfig> {
  return { ...(path === false ? {} : await loadConfig(path)), ...flags };
}
