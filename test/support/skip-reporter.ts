// Ends a run by saying what was skipped and what to install. With FAIL_ON_SKIP set, a skip fails
// the run, unless its reason matches the regular expression in EXCUSED_SKIPS.
import packages from './debian-packages.json' with { type: 'json' };

function reasonFor(task) {
  if (task.options.mode === 'todo') return 'Marked as todo';
  return task.result?.().note ?? 'Filtered out, or skipped without a reason';
}

function skippedIn({ children }) {
  const tests = [...children.allTests('skipped')];
  const emptySuites = [...children.allSuites()].filter(
    (suite) => suite.children.size === 0 && suite.state() === 'skipped',
  );
  return [...tests, ...emptySuites];
}

function packagesFor(reason) {
  const programs = /^(.+) not installed$/.exec(reason)?.[1].split(', ') ?? [];
  return programs.flatMap((program) => packages[program] ?? []);
}

export class SkipReporter {
  onTestRunEnd(modules) {
    const all = modules.flatMap(skippedIn).map(reasonFor);
    if (all.length === 0) return;
    const reasons = [...new Set(all)].sort();
    const countOf = (reason) => String(all.filter((own) => own === reason).length);
    const lines = ['Skipped:', ...reasons.map((own) => `${countOf(own).padStart(5)}  ${own}`)];

    const wanted = [...new Set(reasons.flatMap(packagesFor))].sort();
    if (wanted.length > 0) lines.push(`On Debian or Ubuntu: sudo apt install ${wanted.join(' ')}`);

    const { FAIL_ON_SKIP, EXCUSED_SKIPS } = process.env;
    const isExcused = (reason) => EXCUSED_SKIPS && new RegExp(EXCUSED_SKIPS).test(reason);
    if (FAIL_ON_SKIP && !reasons.every(isExcused)) {
      lines.push('The run fails because tests were skipped.');
      process.exitCode = 1;
    }
    console.log(lines.join('\n'));
  }
}
