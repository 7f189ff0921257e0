/** What is known about the project's batch: which tasks it builds, within what limits, and how far it has come. */
import * as z from 'zod/mini';
import { DirectorError } from '../plan/error';
import { LOCAL_FOLDER } from '../plan/layout';
import { Disk } from './disk';
import { isRunning } from './liveness';
import { localStamp, readLocal, writeLocalFile } from './local';
import { withLock } from './lock';
import { runFile } from './runs/record';
import { writeRunFile } from './runs/store';

const NAME = 'batch.json';
const BATCH_FILE = `${LOCAL_FOLDER}/${NAME}`;

const USAGE = z.lazy(() => z.object({ tokens: z.number(), dollars: z.number(), estimated: z.boolean() }));

const BATCH = z.lazy(() => {
  const notice = z.object({ message: z.string(), details: z.optional(z.string()) });
  const task = { id: z.string(), key: z.string(), slugPath: z.string(), title: z.string() };
  return z.object({
    id: z.string(),
    stamp: z.string(),
    /** Without it, everything. */
    scope: z.optional(z.object({ ...task, kind: z.enum(['goal', 'step', 'task']) })),
    /** The approaches, if its one task is tried several ways. */
    ways: z.array(z.string()),
    /** Where the work lands. Empty when no branch is checked out. */
    branch: z.string(),
    remote: z.optional(z.string()),
    maxAgents: z.int().check(z.gte(1)),
    inTerminals: z.boolean(),
    gates: z.array(z.enum(['plan', 'diff'])),
    taskBudget: z.optional(z.number()),
    budget: z.optional(z.number()),
    /** The budget, and each further one that the user has allowed since. */
    ceiling: z.optional(z.number()),
    claude: z.object({
      claudePath: z.string(),
      permissionMode: z.string(),
      allowedTools: z.array(z.string()),
      model: z.optional(z.string()),
    }),
    dispatcher: z.optional(z.object({ pid: z.int().check(z.gt(1)), since: z.number() })),
    /** No further task begins. Those that have begun go on. */
    isPaused: z.boolean(),
    /** No agent starts before this time, because Claude has reached a limit. */
    waitUntil: z.optional(z.number()),
    /** Trouble that is no one task's. Nothing more starts or lands. */
    halt: z.optional(notice),
    /** By the agents that have ended. */
    spent: z.optional(USAGE),
    landed: z.array(z.object({ ...task, run: z.string(), workedMs: z.number(), usage: z.optional(USAGE) })),
    /** Keys of the tasks whose work the user discarded, which this batch leaves alone. */
    discarded: z.array(z.string()),
    /** Tasks that other machines have claimed. */
    elsewhere: z.array(z.object({ slugPath: z.string(), why: z.string() })),
    notes: z.array(notice),
  });
});

export type Batch = Readonly<z.infer<typeof BATCH>>;

export function readBatch(root: string): Batch | undefined {
  return readLocal(root, new Disk(root), BATCH_FILE, BATCH);
}

export function loadBatch(root: string): Batch {
  const batch = readBatch(root);
  if (batch) return batch;
  throw new DirectorError('No agents have been started here. Build a step, a goal or everything first.');
}

export function isDispatching(batch: Batch | undefined): boolean {
  return batch?.dispatcher !== undefined && isRunning(batch.dispatcher);
}

/** Call with the lock held. */
export async function storeBatch(root: string, batch: Batch): Promise<Batch> {
  await writeLocalFile(root, NAME, JSON.stringify(BATCH.parse(batch), null, 2));
  return batch;
}

export function updateBatch(root: string, edit: (batch: Batch) => Partial<Batch>): Promise<Batch> {
  return withLock(root, () => {
    const batch = loadBatch(root);
    return storeBatch(root, { ...batch, ...edit(batch) });
  });
}

const PULSE = z.lazy(() =>
  z.object({ stamp: z.string(), doing: z.string(), isSilent: z.boolean(), usage: z.optional(USAGE) }),
);

/** What a running agent is doing and has used. Only the dispatcher writes it, so it needs no lock. */
export type Pulse = Omit<z.infer<typeof PULSE>, 'stamp'>;

export function readPulse(root: string, run: string): Pulse | undefined {
  return readLocal(root, new Disk(root), runFile(run, 'pulse.json'), PULSE);
}

export async function storePulse(root: string, run: string, pulse: Pulse): Promise<void> {
  await writeRunFile(root, run, 'pulse.json', JSON.stringify({ ...pulse, stamp: localStamp(root) }));
}
