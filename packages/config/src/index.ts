export { BackendNotInstalledError, loadBackend } from './load-backend.js';
export { type LoadedConfig, loadConfig } from './load-config.js';
export { type Config, OPTIONS, type OptionDescription, type OptionName, optionFault } from './options.js';
export {
  type ConfiguredOptions,
  type LoadingHooks,
  toDecomposition,
  toSolveOptions,
} from './solve-options.js';
