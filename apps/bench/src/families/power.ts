import type { Problem } from '@benders-ts/core';
import { Builder, type Term } from './builder.js';
import { type Draws, sixDigits, times } from './draws.js';

/** A day has eight periods of three hours. Sizes are in MW, and costs are for one day. */
const HOURS = 3;
const LOAD_SHAPE = [0.78, 0.8, 0.98, 1.25, 1.25, 0.98, 0.8, 0.78];
const SUN_SHAPE = [0, 0, 0.38, 0.92, 0.92, 0.38, 0, 0];
const PERIODS = LOAD_SHAPE.length;

const PLANTS = [
  { kind: 'base', size: 200, build: 32000, fuel: 12 },
  { kind: 'mid', size: 120, build: 11000, fuel: 38 },
  { kind: 'peak', size: 50, build: 2500, fuel: 85 },
  { kind: 'wind', size: 80, build: 7500, fuel: 0 },
  { kind: 'solar', size: 60, build: 3000, fuel: 0 },
] as const;
const MOST_UNITS = 40;
/** How far a base unit's output can rise from one period to the next. */
const BASE_RAMP = 40;
const STORE = { size: 60, build: 1800, efficiency: 0.88 };
const LINE = { size: 100, build: 1600, existing: 50, most: 10 };
const LOST_LOAD_COST = 2000;

/** What is built in a zone, as columns. Its lines lead to the next zone of the ring. */
interface Zone {
  readonly meanLoad: number;
  readonly units: readonly number[];
  readonly stores: number;
  readonly lines: number;
}

/** Build whole plants, stores and lines for a ring of zones, to run through days of different weather. */
export function powerExpansion(draws: Draws, [zoneCount, days]: readonly number[]): Problem {
  const model = new Builder();
  const invest = (name: string, cost: number, most: number): number =>
    model.integer(name, Math.round(cost * draws.real(0.85, 1.15)), most);
  const zones = times(zoneCount, (z) => ({
    meanLoad: draws.real(200, 600),
    units: PLANTS.map(({ kind, build }) => invest(`units_${z}_${kind}`, build, MOST_UNITS)),
    stores: invest(`stores_${z}`, STORE.build, MOST_UNITS),
    lines: invest(`lines_${z}`, LINE.build, LINE.most),
  }));
  for (let day = 0; day < days; day++) addDay(model, draws, zones, day, HOURS / days);
  return model.problem();
}

function addDay(model: Builder, draws: Draws, zones: readonly Zone[], day: number, weight: number): void {
  const weather = { wind: draws.real(0.1, 0.8), sun: draws.real(0.3, 1), load: draws.real(0.85, 1.2) };
  const series = (name: string, zone: number, cost = 0, lower = 0): number[] =>
    times(PERIODS, (t) => model.continuous(`${name}_${day}_${zone}_${t}`, sixDigits(cost * weight), lower));
  const flows = zones.map((_, z) => series('flow', z, 0, -Infinity));

  zones.forEach((zone, z) => {
    const outputs = PLANTS.map(({ kind, fuel }) => series(kind, z, fuel));
    const [held, charge, draw] = ['held', 'charge', 'draw'].map((name) => series(name, z));
    const shed = series('shed', z, LOST_LOAD_COST);
    const imports = flows[(z + zones.length - 1) % zones.length];

    for (let t = 0; t < PERIODS; t++) {
      const at = `${day}_${z}_${t}`;
      const before = (t + PERIODS - 1) % PERIODS;
      const wind = Math.min(1, weather.wind * draws.real(0.7, 1.3));
      const available = { base: 1, mid: 1, peak: 1, wind, solar: weather.sun * SUN_SHAPE[t] };
      PLANTS.forEach(({ kind, size }, k) => {
        const most = sixDigits(size * available[kind]);
        model.row(
          `most_${kind}_${at}`,
          [
            [1, outputs[k][t]],
            [-most, zone.units[k]],
          ],
          '<=',
          0,
        );
      });
      const base = outputs[0];
      model.row(
        `ramp_${at}`,
        [
          [1, base[t]],
          [-1, base[before]],
          [-BASE_RAMP, zone.units[0]],
        ],
        '<=',
        0,
      );
      model.row(
        `export_${at}`,
        [
          [1, flows[z][t]],
          [-LINE.size, zone.lines],
        ],
        '<=',
        LINE.existing,
      );
      model.row(
        `import_${at}`,
        [
          [-1, flows[z][t]],
          [-LINE.size, zone.lines],
        ],
        '<=',
        LINE.existing,
      );
      model.row(
        `room_${at}`,
        [
          [1, held[t]],
          [-STORE.size, zone.stores],
        ],
        '<=',
        0,
      );
      model.row(
        `store_${at}`,
        [
          [1, held[t]],
          [-1, held[before]],
          [-STORE.efficiency, charge[t]],
          [1, draw[t]],
        ],
        '=',
        0,
      );
      const supply = [...outputs, draw, shed, imports].map((columns): Term => [1, columns[t]]);
      const load = Math.round(zone.meanLoad * weather.load * LOAD_SHAPE[t] * draws.real(0.93, 1.07));
      model.row(`balance_${at}`, [...supply, [-1, charge[t]], [-1, flows[z][t]]], '=', load);
    }
  });
}
