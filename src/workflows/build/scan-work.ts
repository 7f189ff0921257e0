/** The scan's part in deciding whether a task is done: only what the task itself broke or left unfinished counts. */
import { scanProject } from '../../inspect/scan';
import { needsAttention, type Finding } from '../../inspect/scan/finding';
import { explain, type Notice } from '../../plan/error';
import type { Task } from '../../plan/model';
import { count } from '../../plan/words';
import type { Repository } from '../../project/git/repository';
import { differences, fileIn, isWork } from '../../project/git/trees';
import { Project } from '../../project/project';
import { folderOf, type Run } from '../../project/runs/record';
import { textOf } from '../text-of';

const MOST_REPORTED = 20;
const STUBS = ['not-implemented', 'empty-function', 'constant-result'];

export interface Work {
  readonly repository: Repository;
  /** The trees before and after the task. */
  readonly from: string;
  readonly to: string;
}

export async function scanWork(
  root: string,
  run: Run,
  work: Work,
  signal?: AbortSignal,
): Promise<{ failures: Notice[]; notes: Notice[] }> {
  const [failures, notes]: [Notice[], Notice[]] = [[], []];
  const project = new Project(root);
  try {
    for (const finding of await introducedBy(folderOf(root, run), work, signal)) {
      const said = `${finding.file}:${finding.line}: ${finding.message}`;
      const later = STUBS.includes(finding.kind) ? taskThatFinishes(project, run, finding) : undefined;
      if (later) notes.push({ message: `Worth checking: ${said} That is left for "${later.title}".` });
      else failures.push({ message: said, details: finding.why });
    }
  } catch (error) {
    signal?.throwIfAborted();
    // The builder cannot mend the scan, and the project's own checks have had their say.
    const { message, details } = explain(error);
    notes.push({ message: `Worth checking: the work could not be scanned. ${message}`, details });
  }
  const more = failures.splice(MOST_REPORTED).length;
  if (more > 0) failures.push({ message: `The scan found ${count(more, 'more thing')} to fix.` });
  return { failures, notes };
}

async function introducedBy(root: string, { repository, from, to }: Work, signal?: AbortSignal): Promise<Finding[]> {
  const changes = (await differences(repository, from, to)).filter(isWork);
  if (changes.length === 0) return [];
  const now = await scanProject(root, { signal });
  // Secrets are stopped by the gate on every save, which says more about them.
  const serious = now.findings.filter((finding) => needsAttention(finding) && finding.kind !== 'secret');
  if (serious.length === 0) return [];

  const asIf = new Map<string, string | null>();
  for (const { file, status } of changes) {
    asIf.set(file, status === 'added' ? null : ((await fileIn(repository, from, file)) ?? null));
  }
  const before = await scanProject(root, { signal, asIf });
  const earlier = [...before.findings, ...before.dismissed];
  const old = new Set(earlier.filter(needsAttention).map(({ fingerprint }) => fingerprint));
  const unseen = new Set(before.notAnalysed.flatMap(({ paths }) => paths));
  const remaining = new Set([...now.findings, ...now.dismissed].map(({ fingerprint }) => fingerprint));
  const gone = earlier.filter(({ fingerprint }) => !remaining.has(fingerprint));
  const doubted = new Set(earlier.map(({ fingerprint }) => fingerprint));
  return serious.filter(({ fingerprint, file, kind, subject }) => {
    // Installing packages can turn an old doubt into a certainty, in a file that the task never touched.
    if (old.has(fingerprint) || unseen.has(file) || (doubted.has(fingerprint) && !asIf.has(file))) return false;
    // What left one file and turned up in another was moved, not made.
    const moved = gone.findIndex((one) => one.kind === kind && one.subject === subject);
    if (moved >= 0) gone.splice(moved, 1);
    return moved < 0;
  });
}

/** Another open task that names the function as code: in backticks, with brackets, or by a name that is no plain word. */
function taskThatFinishes(project: Project, run: Run, { subject }: Finding): Task | undefined {
  const name = subject.slice(subject.lastIndexOf('.') + 1);
  const namesIt = (text: string): boolean =>
    /^[a-z]+$/i.test(name) && !/.[A-Z]/.test(name)
      ? text.includes(`\`${name}\``) || text.includes(`${name}(`)
      : text.split(/[^\w$/:-]+/).includes(name);
  return project.plan.tasks.find(
    (task) => !task.done && task.key !== run.task.key && namesIt(textOf(project, task.file)),
  );
}
