import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, EXAMPLE } from './run-command.js';

const FILES = {
  'm.lp': readFileSync(EXAMPLE),
  'cut.mps': 'NAME\nROWS\n N z\nCOLUMNS\n x nowhere 1\nENDATA\n',
  'c.json': '{\n  "methd": "tree"\n}',
  'other.sol': 'stranger 1\n',
};

describe('bad input gives exit code 2 and one line', () => {
  it.each([
    ['solve absent.lp', /absent\.lp: no such file/],
    ['solve cut.mps --json', /cut\.mps, line 5: .*nowhere/],
    ['solve m.lp --gap 0,01', /--gap must be a number, 0 or more, not "0,01"/],
    ['solve m.lp --method fast', /--method must be one of auto, /],
    ['solve m.lp --timelimit 5', /unknown option '--timelimit'.*--time-limit/],
    ['solve m.lp m.lp', /too many arguments/],
    ['solve m.lp --config c.json', /c\.json, line 2: unknown key "methd"; did you mean "method"/],
    ['solve m.lp --backend gurobi', /backend gurobi is not installed: choose one of native, /],
    ['solve m.lp --master w* --method tree', /w\*/],
    ['solve m.lp --solution none/x.sol', /cannot write none\/x\.sol: there is no folder none/],
    ['solve m.lp --solution x.txt', /ends in \.sol or \.csv/],
    ['convert m.lp ./m.lp', /would overwrite the input/],
    ['check m.lp other.sol', /other\.sol: the model has no column "stranger"/],
    ['m.lp', /as in `benders solve m\.lp`/],
    ['slove m.lp', /unknown command 'slove'.*solve/],
  ])('%s', (line, message) => {
    const { code, stdout, stderr } = benders(line.split(' '), { cwd: scratchFolder(FILES) });
    expect(stderr).toMatch(/^benders: .*\n$/);
    expect(stderr).toMatch(message);
    expect([code, stdout]).toEqual([2, '']);
  });
});
