/** Previews and makes the repairs that a health check offers. */
import { DirectorError, type Notice } from '../plan/error';
import { repairId, type Edit, type Finding, type FindingKind } from '../plan/health/finding';
import { count } from '../plan/words';
import { changePlan } from '../project/change-plan';
import { Draft } from '../project/draft';
import { assertNothingIsBuilding } from './build/one-builder';
import { bygonesOf, examine } from './health';
import type { Reading } from './overview';
import { assertIsUser } from './user';

/** A repair can put later ones right or change them, so the plan is checked again between these. */
const ORDER: readonly FindingKind[] = [
  'lost-file',
  'missing-file',
  'twin',
  'no-number',
  'duplicate-number',
  'unknown-need',
  'missing-section',
  'stale-book',
];

/** Repairs that are worked out to the byte, and not yet made. */
export interface Preview {
  readonly root: string;
  readonly repairs: readonly { readonly file: string; readonly title: string }[];
  readonly files: readonly { readonly file: string; readonly before?: Buffer; readonly after?: Buffer }[];
  readonly movesFiles: boolean;
}

/** What the repair with this id would do, or else all the automatic ones. Writes nothing. */
export async function previewRepairs(root: string, reading: Reading = {}, id?: string): Promise<Preview> {
  const draft = new Draft(root);
  const bygones = await bygonesOf(draft.project, reading);
  const made = new Map<string, { file: string; title: string }>();
  const touched = new Set<string>();
  let movesFiles = false;
  const nextRound = (): { finding: Finding; repair: Finding['repairs'][number] }[] => {
    const offered = examine(draft.project, { bygones })
      .flatMap((finding) => finding.repairs.map((repair) => ({ finding, repair })))
      .filter(({ finding, repair }) => (id ? repairId(finding, repair) === id : repair.automatic))
      .filter(({ finding, repair }) => !made.has(repairId(finding, repair)));
    const kind = ORDER.find((one) => offered.some(({ finding }) => finding.kind === one));
    const round = offered.filter(({ finding }) => id !== undefined || finding.kind === kind);
    // Each new number changes the paths and the free numbers that the others go by.
    return kind === 'duplicate-number' || kind === 'no-number' ? round.slice(0, 1) : round;
  };
  for (let round = nextRound(); round.length > 0; round = id ? [] : nextRound()) {
    for (const { finding, repair } of round) {
      made.set(repairId(finding, repair), { file: finding.file, title: repair.title });
      for (const edit of repair.edits()) {
        movesFiles ||= edit.kind === 'move';
        for (const file of carryOut(draft, edit)) touched.add(file);
      }
    }
  }
  const disk = new Draft(root);
  const files = [...touched]
    .map((file) => ({ file, before: disk.read(file), after: draft.read(file) }))
    .filter(({ before, after }) => !isSame(before, after));
  return { root, repairs: [...made.values()], files, movesFiles };
}

/** Makes just what was previewed, or nothing if any of those files has changed since. */
export async function makeRepairs({ root, repairs, files, movesFiles }: Preview): Promise<Notice> {
  assertIsUser('repair the plan');
  await changePlan(root, (draft) => {
    if (movesFiles) assertNothingIsBuilding(draft.project);
    const changed = files.find(({ file, before }) => !isSame(before, draft.read(file)));
    if (changed) throw new DirectorError(`${changed.file} changed meanwhile. Nothing was repaired: check again.`);
    for (const { file, after } of files) draft.set(file, after ?? null);
  });
  return { message: `Made ${count(repairs.length, 'repair')}.` };
}

/** Gives the files that it touched. */
function carryOut(draft: Draft, edit: Edit): string[] {
  const { file } = edit;
  switch (edit.kind) {
    case 'rewrite': {
      const text = draft.project.text(file) ?? '';
      const changed = edit.change(text);
      if (changed !== text) draft.write(file, changed);
      return [file];
    }
    case 'restore':
      if (!draft.read(file)) draft.set(file, Buffer.from(edit.bytes));
      return [file];
    case 'remove':
      draft.set(file, null);
      return [file];
    case 'move':
      return filesAt(draft, file).flatMap((from) => {
        const to = edit.to + from.slice(file.length);
        if (draft.read(to)) throw new DirectorError(`${to} is in the way of a repair. Move it, then try again.`);
        draft.move(from, to);
        return [from, to];
      });
  }
}

/** A file itself, or all that is in a folder. Hidden files go too, or the old folder would stay in the plan. */
function filesAt(draft: Draft, place: string): string[] {
  const inside = draft.list(place).filter(({ name }) => name !== '');
  return inside.length > 0 ? inside.flatMap(({ name }) => filesAt(draft, `${place}/${name}`)) : [place];
}

function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}
