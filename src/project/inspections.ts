/** The latest inspection of each kind. They can be made again at any time, so they stay on this machine. */
import { INSPECTION, INSPECTION_KINDS, type Inspection, type InspectionKind } from '../plan/inspection/model';
import { LOCAL_FOLDER } from '../plan/layout';
import { Disk } from './disk';
import { localPath, localStamp, readLocal, writeLocalFile } from './local';

export function readInspection(root: string, kind: InspectionKind): Inspection | undefined {
  return readLocal(root, new Disk(root), `${LOCAL_FOLDER}/inspections/${kind}.json`, INSPECTION);
}

/** Newest first. */
export function readInspections(root: string): Inspection[] {
  return INSPECTION_KINDS.flatMap((kind) => readInspection(root, kind) ?? []).sort((a, b) => b.at - a.at);
}

export async function storeInspection(root: string, given: Omit<Inspection, 'stamp'>): Promise<Inspection> {
  localPath(root);
  const inspection = INSPECTION.parse({ ...given, stamp: localStamp(root) });
  await writeLocalFile(root, `inspections/${inspection.kind}.json`, JSON.stringify(inspection));
  return inspection;
}
