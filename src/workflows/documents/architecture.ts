import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { decisionsPart } from '../../agent/decisions';
import { optionalNote, visionPart } from '../../agent/notes';
import { defineTool, type Tool } from '../../agent/tool';
import {
  ARCHITECTURE_FOLDER,
  DECISIONS_SECTION,
  INDEX_FILE,
  placesAmong,
  SECTION,
  sectionFaults,
  sectionText,
  withDecisions,
  withIndex,
  type Place,
  type Section,
} from '../../plan/documents/architecture';
import { DirectorError } from '../../plan/error';
import { PLAN_FOLDER } from '../../plan/layout';
import { listed } from '../../plan/words';
import { decisionRecords } from '../../project/decision-records';
import { ifReadable, projectPath } from '../../project/disk';
import { Project } from '../../project/project';
import { waitingDocument } from '../../project/waiting-documents';
import type { Talk, Workflow } from '../conversation/workflow';
import prompt from './architecture.md';
import type { DocumentKind } from './kind';
import { assertFitToShare, continuedPart, offer } from './offer';
import offering from './offering.md';

const BRIEF_FILE = '.architecture/brief.md';
const NOTES = ['SUMMARY', 'ARCHITECTURE', 'STACK', 'INTEGRATIONS', 'CONCERNS'];

const document: DocumentKind<Section[]> = {
  name: 'architecture',
  content: z.array(SECTION),
  lay(project, sections) {
    const places = placesIn(project);
    const [pages, upkeep] = [new Map<string, string>(), new Map<string, string>()];
    for (const place of places) {
      const section = sections.find(({ number }) => number === place.number);
      if (section) pages.set(place.file, sectionText(place, section));
      if (place.number === DECISIONS_SECTION)
        upkeep.set(place.file, withDecisions(place, project.text(place.file), decisionRecords(project)));
    }
    const textOf = (file: string): string | undefined => pages.get(file) ?? upkeep.get(file) ?? project.text(file);
    upkeep.set(INDEX_FILE, withIndex(places, textOf));
    return { title: 'The architecture', pages, upkeep, remarks: missingWords(project, sections), home: INDEX_FILE };
  },
};

export const architecture: Workflow = {
  name: document.name,
  title: 'Document the Architecture',
  role: 'planner',
  document,
  prompt: [prompt, offering].join('\n'),
  context: (talk) => {
    const { project } = talk;
    const lines = placesIn(project).map(
      (place) => `${place.number}. ${place.title}: ${isWritten(project, place) ? place.file : 'not written yet'}`,
    );
    return [
      visionPart(project),
      ...optionalNote(project, 'architecture-brief', BRIEF_FILE),
      decisionsPart(project),
      ...NOTES.flatMap((note) => optionalNote(project, 'notes', `${PLAN_FOLDER}/codebase/${note}.md`)),
      { tag: 'sections', text: lines.join('\n') },
      continuedPart(talk),
    ];
  },
  tools: sectionTools,
};

export function placesIn({ files }: Project): Place[] {
  return placesAmong((ifReadable(() => files.list(ARCHITECTURE_FOLDER)) ?? []).map(({ name }) => name).sort());
}

function isWritten(project: Project, { file }: Place): boolean {
  return !!ifReadable(() => project.text(file))?.trim();
}

function missingWords(project: Project, sections: readonly Section[]): string[] {
  const given = new Set([DECISIONS_SECTION, ...sections.map(({ number }) => number)]);
  const missing = placesIn(project).filter((place) => !given.has(place.number) && !isWritten(project, place));
  const names = missing.map(({ number, title }) => `${title} (${number})`);
  return names.length > 0 ? [`Still missing: ${listed(names, Infinity)}.`] : [];
}

/** Sections are handed in one by one, so that a comment on one does not mean writing all of them again. */
function sectionTools(talk: Talk): Tool[] {
  const { root, conversation } = talk;
  const waiting = waitingDocument(root, document.name);
  const continued = waiting?.id === conversation.options.continues ? waiting?.content : undefined;
  const sections = new Map(document.content.safeParse(continued).data?.map((one) => [one.number, one]));
  return [
    defineTool('write_section', 'Hand in one section. It replaces an earlier version of it.', SECTION, (given) => {
      const faults = sectionFaults(given);
      if (faults.length > 0) throw new DirectorError(faults.join('\n'));
      assertFitToShare(root, [given.text, ...given.unknown].join('\n'));
      sections.set(given.number, { ...given, sources: given.sources.map((one) => existing(root, one)) });
      return ['Noted.', ...missingWords(new Project(root), [...sections.values()])].join(' ');
    }),
    defineTool(
      'propose_architecture',
      'Put the sections that you handed in before the user, and wait for their answer.',
      z.object({}),
      (_, signal) => {
        if (sections.size === 0) throw new DirectorError('No section has been handed in. Call write_section first.');
        return offer(talk, document, [...sections.values()], signal);
      },
    ),
  ];
}

function existing(root: string, source: string): string {
  const absolute = path.resolve(root, source);
  const file = projectPath(root, absolute);
  if (file && fs.existsSync(absolute)) return file;
  throw new DirectorError(`The source "${source}" is not in this project. Name only files and folders that you read.`);
}
