import workedExample from '../../../../examples/worked-example.lp?raw';
import type { Settings } from '../solver/settings.js';
import power from './power.lp?raw';
import warehouses from './warehouses.lp?raw';

export interface Example {
  readonly name: string;
  readonly text: () => string;
  readonly settings: Partial<Settings>;
}

/** Uncapacitated location with costs that follow no geometry, so that the bounds take a while to meet. */
function location(siteCount: number, clientCount: number): string {
  const sites = Array.from({ length: siteCount }, (_, site) => site + 1);
  const clients = Array.from({ length: clientCount }, (_, client) => client + 1);
  const cost = (i: number, j: number): number => 10 + (((i * i * 31 + j * j * 17 + i * j * 101) % 1009) % 90);
  return [
    `\\ ${siteCount} sites, ${clientCount} clients.`,
    'Minimize',
    ...sites.map((i) => ` + ${3 * clientCount + 7 * (i % 9)} open${i}`),
    ...clients.flatMap((j) => sites.map((i) => ` + ${cost(i, j)} serve${i}_${j}`)),
    'Subject To',
    ...clients.map((j) => ` client${j}: ${sites.map((i) => `serve${i}_${j}`).join(' + ')} = 1`),
    ...clients.flatMap((j) => sites.map((i) => ` serve${i}_${j} - open${i} <= 0`)),
    'Binary',
    ...sites.map((i) => ` open${i}`),
    'End\n',
  ].join('\n');
}

export const EXAMPLES: readonly Example[] = [
  {
    name: 'The worked example',
    text: () => workedExample,
    settings: { method: 'textbook', firstDual: '0, 4/3' },
  },
  { name: 'Three warehouses', text: () => warehouses, settings: { method: 'bisection' } },
  { name: 'Power plants, two days', text: () => power, settings: { method: 'bisection' } },
  { name: 'Location, 40 sites', text: () => location(40, 120), settings: { method: 'tree' } },
];
