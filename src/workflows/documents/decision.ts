import { defineTool } from '../../agent/tool';
import { DECISIONS_SECTION, withDecisions } from '../../plan/documents/architecture';
import {
  DECISION,
  isInForce,
  nextRecord,
  parseRecord,
  recordText,
  superseded,
  type Decision,
  type DecisionRecord,
} from '../../plan/documents/decision';
import { slugFrom } from '../../plan/edit/slug';
import { DirectorError } from '../../plan/error';
import { hasMarkedSection } from '../../plan/marked-section';
import { dateOf, oneLine } from '../../plan/words';
import { decisionRecords } from '../../project/decision-records';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import type { Workflow } from '../conversation/workflow';
import { planningContext } from '../planning/context';
import { placesIn } from './architecture';
import prompt from './decision.md';
import type { DocumentKind } from './kind';
import { continuedPart, offer } from './offer';
import offering from './offering.md';

const document: DocumentKind<Decision> = {
  name: 'decision',
  content: DECISION,
  lay(project, given) {
    const records = decisionRecords(project);
    const replaced = [...new Set(given.supersedes)].map((one) => recordInForce(records, one));
    const { number, start } = nextRecord(records);
    const title = oneLine(given.title);
    const file = `${start}-${slugFrom(title, 'decision')}.md`;
    const text = recordText(given, number, dateOf(new Date()), replaced);
    const edited = new Map(
      replaced.map((one) => [one.file, superseded(project.text(one.file) ?? '', { file, number, title })]),
    );
    const after = records.map((one) => {
      const now = edited.get(one.file);
      return now ? parseRecord(one.file, one.number, now) : one;
    });
    return {
      title: `Decision ${number}: ${title}`,
      pages: new Map([[file, text]]),
      home: file,
      upkeep: new Map([...edited, ...renewedTable(project, [...after, parseRecord(file, number, text)])]),
      remarks: replaced.map((one) => `It supersedes decision ${one.number}, "${one.title}".`),
    };
  },
};

function recordInForce(records: readonly DecisionRecord[], number: number): DecisionRecord {
  const [record, twin] = records.filter((one) => one.number === number && isInForce(one));
  if (!record) throw new DirectorError(`There is no decision ${number} in force, so it cannot be superseded.`);
  if (twin) throw new DirectorError(`${record.file} and ${twin.file} have one number. Renumber one of them first.`);
  return record;
}

/** The architecture's table of decisions, if Director keeps one. */
function renewedTable(project: Project, records: readonly DecisionRecord[]): [file: string, text: string][] {
  const place = placesIn(project).find(({ number }) => number === DECISIONS_SECTION);
  const text = place && ifReadable(() => project.text(place.file));
  return text && hasMarkedSection(text, 'decisions') ? [[place.file, withDecisions(place, text, records)]] : [];
}

export const decision: Workflow = {
  name: document.name,
  title: 'Record a Decision',
  role: 'interviewer',
  web: true,
  document,
  prompt: [prompt, offering].join('\n'),
  context: (talk) => [...planningContext(talk.project), continuedPart(talk)],
  tools: (talk) => [
    defineTool(
      'propose_decision',
      'Put the record before the user, and wait for their answer.',
      DECISION,
      (given, signal) => offer(talk, document, given, signal),
    ),
  ],
};
