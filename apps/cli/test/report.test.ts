import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { endlessModel } from '../../../test/support/endless-model.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, EXAMPLE } from './run-command.js';

describe('benders solve --report', () => {
  it('writes the page beside the usual output, with the name of the file as text', () => {
    const cwd = scratchFolder({ '<b>x.lp': readFileSync(EXAMPLE, 'utf8') });
    const { code, json } = benders(['solve', '<b>x.lp', '--report', 'out.html', '--json'], { cwd });
    expect([code, json().status]).toEqual([0, 'optimal']);
    const page = readFileSync(join(cwd, 'out.html'), 'utf8');
    expect(page).toContain('<h1>&lt;b>x.lp</h1>');
    expect(page).toContain('<td>y2</td><td>3.5</td>');
    expect(page).toContain('customElements.define');
  });

  it('writes the page of a run that stopped at a limit', () => {
    const cwd = scratchFolder({ 'm.lp': endlessModel() });
    expect(benders(['solve', 'm.lp', '--time-limit', '0.1', '--report', 'out.html'], { cwd }).code).toBe(1);
    expect(readFileSync(join(cwd, 'out.html'), 'utf8')).toContain('>time-limit<');
  });

  it.each([
    ['other.lp', 'a report ends in .html'],
    ['missing/out.html', 'there is no folder missing'],
  ])('refuses %s before solving', (report, cause) => {
    const { code, stdout, stderr } = benders(['solve', EXAMPLE, '--report', report], {
      cwd: scratchFolder({}),
    });
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
  });
});
