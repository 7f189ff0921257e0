import { defineTool } from '../../agent/tool';
import { DESIGN, DESIGN_FOLDER, designFaults, designText, type Design } from '../../plan/documents/design';
import { freeSlug, slugFrom } from '../../plan/edit/slug';
import { DirectorError } from '../../plan/error';
import { dateOf, oneLine } from '../../plan/words';
import { filesUnder, ifReadable } from '../../project/disk';
import type { Workflow } from '../conversation/workflow';
import { planningContext } from '../planning/context';
import prompt from './design.md';
import type { DocumentKind } from './kind';
import { continuedPart, offer } from './offer';
import offering from './offering.md';
import { spikeTool } from './spike';

const document: DocumentKind<Design> = {
  name: 'design',
  content: DESIGN,
  lay({ files }, given) {
    const faults = designFaults(given);
    if (faults.length > 0) throw new DirectorError(faults.join('\n'));
    const [date, title] = [dateOf(new Date()), oneLine(given.title)];
    const start = `${DESIGN_FOLDER}/${date}-${slugFrom(title, 'design')}`;
    const file = `${freeSlug(start, (one) => files.read(`${one}.md`) !== undefined)}.md`;
    return {
      title: `Design: ${title}`,
      pages: new Map([[file, designText(given, date)]]),
      home: file,
      next: { action: given.handOver, text: `${title}, as designed in ${file}` },
    };
  },
};

export const design: Workflow = {
  name: document.name,
  title: 'Design a Feature',
  role: 'planner',
  web: true,
  document,
  prompt: [prompt, offering].join('\n'),
  context: (talk) => [
    ...planningContext(talk.project),
    {
      tag: 'earlier-designs',
      text: ifReadable(() => filesUnder(talk.project.files, DESIGN_FOLDER))?.join('\n'),
      trim: 'history',
    },
    continuedPart(talk),
  ],
  tools: (talk) => [
    spikeTool(talk),
    defineTool(
      'propose_design',
      'Put the design before the user, and wait for their answer.',
      DESIGN,
      (given, signal) => offer(talk, document, given, signal),
    ),
  ],
};
