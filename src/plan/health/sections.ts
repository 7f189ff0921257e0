import { Page } from '../books/page';
import { isFinished, type Item } from '../model';
import { rewriting, type Finding } from './finding';

interface Expected {
  readonly name: string;
  /** What is lost without it. */
  readonly cost: string;
  /** What to put in it. Only a section that Director can fill in by itself is added without being asked for. */
  readonly body: string;
  readonly automatic?: boolean;
}

const NEEDS: Expected = {
  name: 'Needs First',
  cost: 'it counts as needing nothing',
  body: 'Nothing.',
  automatic: true,
};

/** In the format's order. */
const SECTIONS: Readonly<Record<Item['kind'], readonly Expected[]>> = {
  goal: [
    { name: 'What Success Looks Like', cost: 'nothing says when it is reached', body: '' },
    { name: 'Status', cost: 'its progress is not written down', body: '', automatic: true },
  ],
  step: [
    { name: 'What This Delivers', cost: 'Claude is not told what it is for', body: '' },
    { name: 'Tasks', cost: 'its tasks are not listed', body: '', automatic: true },
    NEEDS,
  ],
  task: [
    { name: 'What To Do', cost: 'Claude has little to go by', body: '' },
    { name: 'Size', cost: 'it counts as medium', body: '**Estimate:** medium' },
    { name: 'Done When', cost: 'nothing says when it is finished', body: '- [ ] ' },
    NEEDS,
  ],
};

/** Finished work is frozen, so it is left as it is. */
export function missingSections(item: Item, read: (file: string) => string | undefined): Finding[] {
  const text = isFinished(item) || item.source.flaw ? undefined : read(item.file);
  if (text === undefined) return [];
  const page = new Page(text);
  return SECTIONS[item.kind].flatMap((section, at, all): Finding[] => {
    const { name, cost, automatic = false } = section;
    if (page.has(name) || (section === NEEDS && item.source.settings.needs)) return [];
    const add = (now: string): string =>
      withSection(now, section, [...all.slice(at + 1).map((one) => one.name), 'Decisions']);
    return [
      {
        severity: 'worth-checking',
        kind: 'missing-section',
        file: item.file,
        line: item.source.titleLine,
        message: `This ${item.kind} has no "${name}" section, so ${cost}. Add one.`,
        repairs: [rewriting(`Add the "${name}" section`, item.file, add, automatic)],
      },
    ];
  });
}

function withSection(text: string, { name, body }: Expected, followers: readonly string[]): string {
  const page = new Page(text);
  page.setSection(name, [body], followers);
  return page.text;
}
