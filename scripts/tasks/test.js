// Builds, lints, type-checks and tests, and ends with the one line that CI reads.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkListing } from '../api/listing.js';
import { build, install, run, StepFailed } from './workspace.js';

/** @typedef {{ status: string, assertionResults: { status: string }[] }} FileResult */

/**
 * Counts vitest's results. A file that failed outside its tests counts as one failure, and so does a
 * run that failed outside its files.
 * @param {FileResult[]} files
 * @param {boolean} succeeded
 * @returns {{ passed: number, failed: number, skipped: number }}
 */
export function countResults(files, succeeded) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status, assertionResults } of files) {
    const passed = assertionResults.filter((test) => test.status === 'passed').length;
    const failed = assertionResults.filter((test) => test.status === 'failed').length;
    counts.passed += passed;
    counts.failed += status === 'failed' ? Math.max(1, failed) : failed;
    counts.skipped += assertionResults.length - passed - failed;
  }
  if (!succeeded) counts.failed = Math.max(1, counts.failed);
  return counts;
}

/**
 * @param {() => void} step
 * @returns {boolean}
 */
function succeeds(step) {
  try {
    step();
    return true;
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
    console.error(error.message);
    return false;
  }
}

/** @param {string[]} args Passed on to vitest. */
export function runTests(args) {
  const checks = [
    install,
    () => build(),
    () => run('biome', ['check', '.']),
    () => run('tsc', ['--project', 'scripts']),
    checkListing,
  ];
  const failedChecks = checks.filter((check) => !succeeds(check)).length;

  const folder = mkdtempSync(join(tmpdir(), 'benders-test-'));
  const report = join(folder, 'results.json');
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  const succeeded = succeeds(() => run('vitest', ['run', ...reporters, ...args]));
  const files = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).testResults : [];
  rmSync(folder, { recursive: true });

  const { passed, failed, skipped } = countResults(files, succeeded);
  const skipsThatFail = process.env.CI === 'true' ? skipped : 0;
  const failures = failed + failedChecks + skipsThatFail;
  if (skipped > 0) console.log(`Tests skipped: ${skipped}. Under CI=true a skipped test is a failure.`);
  console.log(`${passed} passed, ${failures} failed`);
  process.exitCode = failures > 0 ? 1 : 0;
}
