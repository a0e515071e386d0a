// Logic-based Benders: the master gives jobs to machines, and our own code puts each machine's jobs in order.
// Run with: npm run build && node examples/logic-based.mjs
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { Model, sum } from '@benders-ts/core';

// A job must start no earlier than `ready` and end by `deadline`. Each hour that it ends after `due` costs 3.
export const jobs = [
  { name: 'axle', hours: 4, ready: 0, due: 5, deadline: 9 },
  { name: 'bolt', hours: 3, ready: 1, due: 4, deadline: 8 },
  { name: 'cog', hours: 5, ready: 0, due: 7, deadline: 12 },
  { name: 'disc', hours: 2, ready: 3, due: 6, deadline: 7 },
  { name: 'edge', hours: 6, ready: 2, due: 10, deadline: 16 },
  { name: 'fin', hours: 3, ready: 6, due: 10, deadline: 13 },
];
export const machines = [
  { name: 'old', hourly: 2, slowness: 1.5 },
  { name: 'new', hourly: 5, slowness: 1 },
  { name: 'hired', hourly: 9, slowness: 1 },
];

/** The least cost of lateness over every order of these jobs, or Infinity if no order meets the deadlines. */
export function lateness(machine, waiting, now = 0) {
  if (waiting.length === 0) return 0;
  const costs = waiting.map((job) => {
    const end = Math.max(now, job.ready) + job.hours * machine.slowness;
    if (end > job.deadline) return Infinity;
    const rest = waiting.filter((other) => other !== job);
    return 3 * Math.max(0, end - job.due) + lateness(machine, rest, end);
  });
  return Math.min(...costs);
}

const model = new Model('scheduling');
const label = (job, machine) => `${job.name}_on_${machine.name}`;
const costs = jobs.flatMap((job) => {
  const on = machines.map((machine) => model.addVariable(label(job, machine), { type: 'binary' }));
  model.addConstraint(`place_${job.name}`, sum(on), '=', 1);
  return machines.map((machine, m) => on[m].times(job.hours * machine.slowness * machine.hourly));
});
model.minimize(sum(costs));

const subproblems = machines.map((machine) => ({
  bound: 0,
  solve(values) {
    const given = jobs.filter((job) => values[label(job, machine)] === 1);
    const each = (coefficient) => Object.fromEntries(given.map((job) => [label(job, machine), coefficient]));
    const value = lateness(machine, given);
    // More jobs never help. So these can never all be here, or they cost this much whenever they all are.
    if (value === Infinity)
      return { value: null, constraints: [{ terms: each(1), upper: given.length - 1 }] };
    return { value, cuts: [{ constant: value * (1 - given.length), terms: each(value) }] };
  },
}));

export const result = await solve(model.toProblem(), { backend: await createBackend(), subproblems });

console.log(`${result.status}: ${result.objective}`);
for (const [name, value] of Object.entries(result.values)) if (value === 1) console.log(name);
