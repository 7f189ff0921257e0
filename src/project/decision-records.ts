import { DECISION_FOLDERS, parseRecord, recordNumber, type DecisionRecord } from '../plan/documents/decision';
import { ifReadable } from './disk';
import type { Project } from './project';

/** By number. One that cannot be read still holds its number. */
export function decisionRecords(project: Project): DecisionRecord[] {
  return DECISION_FOLDERS.flatMap((folder) =>
    (ifReadable(() => project.files.list(folder)) ?? []).flatMap(({ name, isFolder }) => {
      const [file, number] = [`${folder}/${name}`, recordNumber(name)];
      if (isFolder || number === undefined) return [];
      return parseRecord(file, number, ifReadable(() => project.text(file)) ?? '');
    }),
  ).sort((a, b) => a.number - b.number);
}
