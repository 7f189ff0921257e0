/** The mark of the user's last visit, with the plan as they saw it. */
import * as z from 'zod/mini';
import { LOCAL_FOLDER } from '../plan/layout';
import { localPath, localStamp, readLocal, writeLocalFile } from './local';
import type { Project } from './project';

const NAME = 'visit.json';

const VISIT = z.lazy(() =>
  z.object({
    stamp: z.string(),
    at: z.number().check(z.gte(0), z.lte(8e15)),
    head: z.optional(z.string().check(z.regex(/^[0-9a-f]{40,64}$/))),
    /** How many entries Recent Activity had. */
    entries: z.number(),
    tasks: z.array(z.object({ title: z.string(), slugPath: z.string(), done: z.boolean() })),
  }),
);

export type Visit = Readonly<z.infer<typeof VISIT>>;

export function readVisit({ root, files }: Project): Visit | undefined {
  return readLocal(root, files, `${LOCAL_FOLDER}/${NAME}`, VISIT);
}

export async function storeVisit(root: string, visit: Omit<Visit, 'stamp'>): Promise<void> {
  localPath(root);
  await writeLocalFile(root, NAME, JSON.stringify({ stamp: localStamp(root), ...visit }));
}
