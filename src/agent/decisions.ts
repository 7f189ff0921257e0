import { isInForce } from '../plan/documents/decision';
import { shorten } from '../plan/words';
import { decisionRecords } from '../project/decision-records';
import type { Project } from '../project/project';
import type { BriefPart } from './brief';

const LONGEST = 1500;

/** The decision records that are in force. The newest come first, as a brief that is too long loses its end. */
export function decisionsPart(project: Project): BriefPart {
  const entries = decisionRecords(project)
    .filter(isInForce)
    .map(({ number, title, file, decision }) => `${number}. ${title} (${file})\n${shorten(decision, LONGEST)}`);
  const lead = 'These are settled for the whole project. If the work cannot keep to one, say so.';
  return { tag: 'decision-records', text: entries[0] && [lead, ...entries.reverse()].join('\n\n'), trim: 'notes' };
}
