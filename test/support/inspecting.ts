import { Folder } from './folder';
import { use } from './scripted-model';

export const BILL = '.director/goals/01-split-a-bill/02-first-real-bill';
export const CHECKLIST = `${BILL}/CHECKLIST.md`;
const TIP = 'export const addTip = (cents, percent) => cents + Math.round((cents * percent) / 100);\n';
export const BROKEN_TIP = `import { round } from './rounding.js';\n\n${TIP.replace('Math.round', 'round')}`;
export const FIXED_TIP = TIP;

/** The sample, with step 1.2 built in three saves. The last one imports a file that is not there. */
export function builtSample(config: object, folder = Folder.scratch()) {
  folder.withSample().write({ '.director/config.json': JSON.stringify(config) });
  const { 'src/bill.js': bill, 'src/cli.js': cli } = folder.contents();
  const tasks = { '01-read-a-bill': { 'src/bill.js': bill }, '02-split-command': { 'src/cli.js': cli } };
  folder.git('init', '--initial-branch=main');
  folder.git('add', '--all');
  for (const task of Object.keys(tasks)) folder.git('mv', `${BILL}/tasks/${task}.done.md`, `${BILL}/tasks/${task}.md`);
  folder.write({ 'src/bill.js': '', 'src/cli.js': '' }).withHistory();
  for (const [task, files] of Object.entries({ ...tasks, '03-add-tip': { 'src/tip.js': BROKEN_TIP } })) {
    folder.git('mv', `${BILL}/tasks/${task}.md`, `${BILL}/tasks/${task}.done.md`);
    folder.write(files as Record<string, string>).commit(task);
  }
  return folder;
}

export const EVIDENCE = { file: 'src/bill.js', line: 4, quote: 'export function parseBill' };
export const TRIALS = [
  { action: 'Run "npx tabsplit examples/dinner.txt 3"', expected: 'A total, then three shares that add up to it' },
  { action: 'Run it without a file name', expected: 'One line that says how to use it' },
  { action: 'Remove a price from the bill, and run it again', expected: 'The number of the line that is wrong' },
];

/** A review that meets every condition in the brief, except as `verdicts` says by number. */
export function review(brief: string, verdicts: Record<number, object> = {}, more: object = {}) {
  const conditions = /<conditions>\n(.*?)\n<\/conditions>/s.exec(brief)?.[1]?.split('\n') ?? [];
  return use('report_review', {
    summary: 'Bills are read and split as promised.',
    verdicts: conditions.map((_, at) => ({
      ...{ number: at + 1, verdict: 'met', reason: 'The code does this for every line.', evidence: [EVIDENCE] },
      ...verdicts[at + 1],
    })),
    checklist: TRIALS,
    ...more,
  });
}
